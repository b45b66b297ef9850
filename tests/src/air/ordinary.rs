//! Random statements that always end, and mostly keep to one type for each key. They use a module, control flow of their
//! own, records, links, closures and numbers of all widths.

use fastrand::Rng;

use super::grammar::expand;

/// The file that is loaded before [`START`].
pub const MODULE: &str = "_ do _[
_at set _ import .link.which, _push set _ import .list.push, _scope set _ (_ import .context.get_self) .,
.for export _ function {prelude : scope, code : _((caller : input) : _ do _[
    _(key : [index, end] : block) represent input,
    _(index < end) loop _[caller at set : key : index, _index set index + 1, caller at do : block]
])},
.unless export _ function {prelude : scope, code : _((caller : input) : _ do _[
    _(condition : block) represent input, (_ not condition) test _[caller at do : block]
])},
.add export _ function {prelude : scope, code : _((caller : input) : _ do _[
    _(key : amount) represent input, caller at set : key : amount + caller at get : key
])},
.map export _ function {prelude : scope, code : _((. : input) : _ do _[
    _(f : items) represent input, _result set [], items iterate _item : _[_result which push : _ f item], result
])},
.adder export _ function {prelude : scope, code : _((. : n) : _ function {code : _((. : x) : x + n), prelude : {+ : +, n : n}})},
.sum export _ function {prelude : scope, code : _((. : n) : (n < 1) test _[0] : _[n + _ (_ import .sum) n - 1])},
.depth export _ function {prelude : scope, code : _((. : tree) : tree match _[
    _('' : rest) : [1 + _ (_ import .depth) rest], _'' : [0]
])},
.base export 10,
]
";
/// What comes before the statements, in their block.
pub const START: &str = "_push set _ import .list.push, _pop set _ import .list.pop, _% set _ import .integer.remainder,
_at set _ import .link.which, _length set _ import .list.get_length, _self set _ import .context.get_self,
_for set _ import .for, _unless set _ import .unless, _+= set _ import .add, _map set _ import .map, _adder set _ import .adder,
_put set _ import .map.set, _find set _ import .map.get, _link set _ import .link.make,
_a set 1, _b set 2, _c set 3, _x set 1.5, _k set _p, _t set \"\", _xs set [5, 6], _ys set [], _grid set [[1, 2], [3, 4]], _log set [],
_r set {p : 1, q : 2}, _rs set [r, r], _table set {}, _box set _ link {n : 0, items : [1]}, _f set _ adder 1, _o set ., _chain set .,
";
/// What comes after them.
pub const END: &str =
    "[a, b, c, x, k, t, xs, ys, grid, log, r, rs, table, box at get : _n, box at get : _items, _ f 1, o, chain]]\n";

pub fn statement(rng: &mut Rng) -> String {
    expand(forms, rng, "S", 3)
}

fn forms(symbol: &str) -> Option<(usize, &'static [&'static str])> {
    Some(match symbol {
        "V" => (3, &["a", "b", "c"]),
        "K" => (3, &["_a", "_b", "_c"]),
        "W" => (4, &["_p", "_q", "k", "k"]),
        "N" => (
            11,
            &[
                "0",
                "1",
                "2",
                "3",
                "7",
                "0-5",
                "2147483647",
                "4611686018427387903",
                "0-4611686018427387904",
                "9223372036854775808",
                "340282366920938463463374607431768211455",
            ],
        ),
        "I" => (
            3,
            &[
                "V",
                "V",
                "N",
                "(I + I)",
                "(I - I)",
                "(I * N)",
                "(I % N)",
                "(I / N)",
                "(I % I)",
                "((I % 1000) * (I % 2147483647))",
                "((I % 4611686018427387903) + (I % 4611686018427387903))",
                "(_ f I)",
                "(_ F I)",
                "(_ (_ import .sum) I % 9)",
                "(_ (_ import .depth) chain)",
                "(_ import .base)",
                "(Z which length : .)",
                "(_xs which get : J)",
                "(_xs which get : .list.last)",
                "(_grid which which : J : get : J)",
                "(_r which get : W)",
                "(_rs which which : J : get : W)",
                "(box at get : _n)",
                "(_xs which pop : .)",
                "(_ do _[_d set [ I, I ], _d which get : J ])",
                "(_ do _[_h set {p : V, q : N}, _h which get : (B test _[_p] : _[_q]) ])",
                "(_ (B test _[_ adder V ] : _[_ function {code : _((. : n) : n), prelude : {}}]) I )",
                "(B test _[ S, I ] : _[ I ])",
                "(_ do _[ S, _ .try B test _[.( I )], I ])",
                "(W switch _{p : [ I ], z : [ S ]} : _[ S, I ])",
                "((_table which find : W) match _[.(_v) : [v], . : [ I ]])",
                "(o match _[.(_v) : [v], . : [ I ]])",
                "(Y match _[[_u, _v] : [u - v], [_u] : [u], _'' : [ I ]])",
                "(r match _[{p : 1, q : _v} : [v], {p : _v} : [v]])",
                "(I match _[0 : [ I ], V : [ I ], _v : [v]])",
                "(_r which G : I)",
                "(_rs which which : J : G : I)",
                "(_ do _[_(u : v) represent I (_ import .integer.divide_remainder) 7, u + v])",
            ],
        ),
        "J" => (2, &["0", "1", "((V * V) % 2)"]),
        "D" => (
            5,
            &[
                "x",
                "x",
                "0.25",
                "3.0",
                "12345678901234567890.123456789012345678901",
                "(D +. D)",
                "(D -. D)",
                "(D *. D)",
                "({.decimal.rounding.precision : 5} with _( D +. D ))",
                "({.decimal.rounding.mode : .zero} with _( D *. D ))",
            ],
        ),
        "B" => (
            2,
            &[
                "( V < N )",
                "( V > V )",
                "(I <= I)",
                "(I = I)",
                "(I <> I)",
                "(B and B)",
                "(B or B)",
                "(_ not B)",
                "(B xor B)",
                "(D <. D)",
                "(D = D)",
                "(Y = Y)",
                "(k = W)",
                "(o = .)",
                "(_ exist .late)",
                "(_ exist .base)",
                "((I : B) = I : B)",
                "(r = R)",
                "true",
                "(_table which (_ import .map.contain) : W)",
            ],
        ),
        "Z" => (2, &["_xs", "_ys"]),
        "Y" => (
            3,
            &[
                "xs",
                "ys",
                "[ V, V ]",
                "[ I ]",
                "[]",
                "(F map Y)",
                "(_grid which get : J)",
                "(box at get : _items)",
                "(B test _[ Y ] : _[ Y ])",
            ],
        ),
        "R" => (2, &["r", "{p : V, q : N}", "{p : I, q : N}", "{p : N, q : I}", "(_rs which get : J)"]),
        "F" => (
            2,
            &[
                "f",
                "(_ adder V)",
                "(_ adder I)",
                "(B test _[ F ] : _[ F ])",
                "(_ function {code : _((. : a) : _ do _[ S, I ]), prelude : _ self .})",
                "(_ function {code : _((. : b) : b * a), prelude : {* : *, a : I}})",
            ],
        ),
        // A method of a record.
        "G" => (
            2,
            &[
                "(_ function {code : _((it : n) : _ do _[it at set : _p : n + it at get : _q, n]), prelude : _ self .})",
                "(_ function {code : _((it : .) : it at get : _p), constant : true, prelude : {at : at, get : get}})",
            ],
        ),
        "S" => (
            3,
            &[
                "K set I",
                "_log which push : I",
                "K += I",
                "K set I",
                "K += I",
                "_x set D",
                "(_ not _ exist .late) test _[.late export I ]",
                "(_ exist .late) test _[ K set _ import .late]",
                "{.late : I} with _(_ do _[ S ])",
                "_k set B test _[_p] : _[_q]",
                "Z set Y",
                "Z which push : I",
                "_xs which set : J : I",
                "_grid which which : J : set : J : I",
                "_grid which set : J : Y",
                "_grid which which : J : push : I",
                "_r set R",
                "_r which set : W : I",
                "_rs which push : R",
                "_rs which which : J : set : W : I",
                "_table which put : W : I",
                "_table which set : W : I",
                "_table which (_ import .map.remove) : W",
                "box at set : _n : I",
                "box at which : _items : push : I",
                "_f set F",
                "_o set B test _[.( I )]",
                "_o set _table which find : W",
                "_chain set I : chain",
                "_t which (_ import .text.push) : \"a\"",
                "B test _[ S ]",
                "B test _[ S, S ] : _[ S ]",
                "B unless _[ S ]",
                "K for [0, 3] : _[ S, S, . ]",
                "K for [1, 4] : _[ S, B test _[break]]",
                "3 iterate K : _[ S, _ .try B test _[continue], S, . ]",
                "Y iterate K : _[ S, _ .try B test _[break], . ]",
                // Nothing depends on the order of a map, which `airlang` leaves open.
                "table iterate _e : _[_(j : v) represent e, _c set c + v, . ]",
                "(_table which (_ import .map.get_values) : .) iterate _v : _[ _a += v, . ]",
                "rs iterate _r : _[ K += I, . ]",
                "_ do _[_go set true, _go loop _[ S, _go set false ]]",
                "( K : [ K ]) represent I : [ I ]",
                "_ do _[_block set B test _[_[ S ]] : _[_[ S ]], _ do block]",
                "[_[ S ], _[ S ]] iterate _block : _[_ do block, . ]",
                "_ do _[_ys set _ move _xs, _xs set [ I, I ]]",
                "_log which push : [ I, B, D ]",
            ],
        ),
        _ => return None,
    })
}
