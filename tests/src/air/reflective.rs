//! Random statements that always end. They rebind functions, look at their context, and build code, as well as compute.

use fastrand::Rng;

use super::grammar::expand;

/// What comes before the statements.
pub const START: &str = "_ do _[
_push set _ import .list.push, _% set _ import .integer.remainder, _at set _ import .link.which,
_self set _ import .context.get_self, _keys set _ import .map.get_length,
_a set 1, _b set 2, _c set 3, _op set +, _xs set [5, 6, [7, 8]], _m set {p : 1}, _log set [],
_box set _ (_ import .link.make) [0], _f set _ function {code : _((. : n) : n), prelude : {}}, _g set f,
";
/// What comes after them.
pub const END: &str = "[a, b, c, xs, _m which get : _p, log, box at get : 0]]\n";

const PRELUDE: &str = "{do : do, test : test, set : set, which : which, iterate : iterate, loop : loop, match : match, \
    represent : represent, import : import, get : get, + : +, - : -, * : *, % : %, < : <, = : =, not : not, and : and, or : or, \
    op : op, a : a, b : b, c : 0, f : f, xs : xs, m : m, log : [], push : push, at : at, box : box, eval : eval, break : break}";

pub fn statement(rng: &mut Rng) -> String {
    expand(forms, rng, "S", 3)
}

fn forms(symbol: &str) -> Option<(usize, &'static [&'static str])> {
    Some(match symbol {
        "V" => (4, &["a", "b", "c", "d"]),
        "K" => (7, &["_a", "_b", "_c", "_a", "_b", "_c", "_d"]),
        "N" => (7, &["0", "1", "2", "3", "0-5", "4611686018427387903", "99999999999999999999"]),
        "I" => (
            2,
            &[
                "V",
                "N",
                "V",
                "(I + I)",
                "(I - I)",
                "(I * N)",
                "(I % I)",
                "(I / I)",
                "(I op I)",
                "(_ f I)",
                "(_ g I)",
                "(_ get K)",
                "(_xs which get : 1)",
                "(_xs which which : 2 : get : I % 2)",
                "(_m which get : _p)",
                "(box at get : 0)",
                "(B test _[ S, I ] : _[ I ])",
                "(_ do _[ S, _ .try B test _[.( I )], S, I ])",
                "(_ eval _( I ))",
                "(_ move _d)",
                "(_ eval + call I : I)",
                "(_ do [_( S ), _( I )])",
                "(_ (_ import .integer.subtract) I : I)",
                "({.k : I} with _( I + _ import .k))",
                "({'.integer.subtract' : *} with _(_ do _[ S, 7 (_ import .integer.subtract) 2 ]))",
                "(_ + _(1 : 2))",
                "((B test _[_x] : _[_y]) switch _{x : [ I ], z : [ S ]} : _[ S, I ])",
                "([ I, .( I ) ] match _[[0, _a] : [1], [_b, .(_c), _a] : [2], [_c, .(_d)] : [ I ]])",
                "(I match _[ V : [ I ], _'' : [ S, I ] ])",
                "(I match _[(_ do _[ S, K ]) : [ I ]])",
                "(_ do _[_e set _ self ., _e which keys : .])",
                "(_ do _[f fact 4, ? f _ f 4])",
                "(_ do _[_e set 3 iterate _i : _[ S, (i = 1) test _[.( I )] ], e])",
            ],
        ),
        "B" => (
            2,
            &[
                "true",
                "( V < N )",
                "(I < I)",
                "(I = I)",
                "(B and B)",
                "(B or B)",
                "(_ not B)",
                "(B xor B)",
                "(B imply B)",
                "(xs = [ I ])",
                "(_ eval _( B ))",
            ],
        ),
        "S" => (
            2,
            &[
                "K set I",
                "_log which push : I",
                "K set I",
                "_log which push : I",
                "_log which push : I",
                "_log which push : I",
                "_xs which set : 1 : I",
                "_xs which which : 2 : set : 0 : I",
                "_m which set : _p : I",
                "box at set : 0 : I",
                "_xs which do : _[.list.first set 9]",
                "_log which push : [ I, {k : I, j : 1}, I : I, .( B ) ]",
                "B test _[ S ]",
                "B test _[ S, S ] : _[ S ]",
                "3 iterate K : _[ S, S, . ]",
                "[ I, I ] iterate K : _[ S, _ .try B test _[break], S, . ]",
                "_ do _[_n set 0, _(n < 2) loop _[_n set 1 (_ import .integer.add) n, S, _n set 1 (_ import .integer.add) n, . ]]",
                "_ do _[_go set true, _go loop _[ S, _go set false ]]",
                "( K : [ K ]) represent I : [ I, I ]",
                "_{p : b} represent m",
                "(_ do _[ K ]) set I",
                "(_ do _[[ K ]]) represent [ I ]",
                "_op set O",
                "_op set O",
                "_- set O",
                "_ eval _(_- set O)",
                "_ eval _(_ move _d)",
                "_ eval _( S )",
                "_test set _ import .control.test",
                "_f set F",
                "_g set F",
                "_g set F",
                "_g set C",
                "_f set B test _[ F ] : _[ C ]",
                "_m which g : I",
                "_log which push : _ M xs",
                "_log which push : _ M [ I ]",
            ],
        ),
        "O" => (3, &["+", "(_ import .integer.subtract)", "(_ function {code : _((. : p) : 4), prelude : {}})"]),
        "F" => (
            0,
            &[
                "_ function {code : _((. : a) : _ do _[ S, S, I ]), prelude : P}",
                "_ function {code : _((. : d) : 0 + I), prelude : P}",
                "_ function {code : _((. : b) : _ do _[ S, I ]), prelude : _ self .}",
                "_ function {prelude : _ do _[ P ], code : (. : _c) : _(0 + I)}",
            ],
        ),
        "C" => (
            0,
            &[
                "_ function {code : _((caller : a) : _ do _[caller at set : K : I, I ]), prelude : P}",
                "_ function {code : _((caller : a) : _ do _[caller at set : _- : +, a]), prelude : P}",
                "_ function {code : _((caller : .) : caller at get : K), constant : true, prelude : P}",
            ],
        ),
        // A function that hands lists from slot to slot, and never shows its context.
        "M" => {
            (0, &["(_ function {code : _((. : xs) : _ do _[_ys set xs, _zs set [], L, L, L, L, E ]), prelude : P})"])
        }
        "Y" => (3, &["xs", "ys", "zs"]),
        "Z" => (3, &["_xs", "_ys", "_zs"]),
        "E" => (4, &["Y", "Y", "[ Y, N ]", "[ Y, Y ]", "((Y = Y) test _[ Y ] : _[ L, E ])", "(_ do _[ L, E ])"]),
        "L" => (
            5,
            &[
                "Z set E",
                "Z which push : E",
                "2 iterate _i : _[ Z set E, Z set E, . ]",
                "_ do _[ Z set E, _ .try (Y = Y) test _[break], Z set E ]",
                "[ Z, Z ] represent [ E, E ]",
                "(Y = Y) test _[ L ]",
                "[ E ] match _[[[ Z ]] : [ L ], Z : [ L ]]",
                "_ do _[_go set true, _go loop _[ L, _go set false ]]",
            ],
        ),
        "P" => (1, &[PRELUDE]),
        _ => return None,
    })
}
