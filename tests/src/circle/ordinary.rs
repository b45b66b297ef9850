//! Random programs in the styles that people write, so that the compiler can prove much of them. Each uses a few styles,
//! and some break the habits of those.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use fastrand::Rng;

use super::interpret::{Interpreter, Node, Stop};
use super::template::parse;
use crate::batch::Outcome;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Plain,
    Big,
    Fractions,
    Vectors,
    Grids,
    Records,
    Pointers,
    Frames,
    Functions,
    Stack,
    Tape,
    Tables,
    Aliases,
    Changes,
    Patches,
}

use Style::*;

/// The styles that a program may add, each with the odds against it, and what a program in that style starts with.
const STYLES: &[(Style, u8, &[&str])] = &[
    (Big, 3, &[]),
    (Fractions, 5, &[]),
    (Vectors, 3, &["@List := [ 0 ] ; @Other := [ 0 ]"]),
    (Grids, 6, &["@Mesh := [ 0 ] ; @Mesh ( 0 ) := [ 0 ] ; @Mesh ( 1 * 1 ) := [ 0 ] ; @Mesh ( 2 * 1 ) := [ 0 ]"]),
    (Records, 4, &["@Thing := [ 0 ] ; @Way := Left"]),
    (Pointers, 5, &["@Q := Heap ; ( @Q ) := [ 0 ] ; ( @Q ) ( Next ) := 0 ; @Walk := @Q"]),
    (
        Stack,
        5,
        &[
            "@Upper := Stack",
            "@Lift := [ @Z ; @Upper := @Upper + 1 * 1 ; ( @Upper ) := @A ; @Z := 0 ]",
            "@Drop := [ @Z ; @B := ( @Upper ) ; @Upper := @Upper - 1 * 1 ; @Z := 0 ]",
        ],
    ),
    (Tape, 5, &[]),
    (Tables, 5, &["@Data := [ 3 ; 1 ; 4 ; 1 ; 5 ] ; @Ops := [ @A := $int ; [ @Z ; $plain ; @Z := 0 ] ; @C := 0 ]"]),
    (Frames, 3, &["@V := V_a ; ( @V ) := [ 0 ]"]),
    (
        Functions,
        3,
        &[
            "@H := [ @X ; $stmt ; $stmt ; @R := $int ; @X := 0 ] ; @X := 1 ; @H",
            "@Fill := [ @X ; @Spare ( $key ) := $int ; @X := 0 ]",
            "@G := [ @Y > 0 ; @Y := @Y - 1 ; $stmt ; @G ; $stmt ] ; @Y := 2 ; @G",
        ],
    ),
    (Aliases, 9, &[]),
    (Changes, 9, &[]),
    (Patches, 12, &["@U := [ @Z ; @A := @A + 1 ; @Z := 0 ]"]),
];

/// They come last, so that they can use all the others.
const FRAMED: &[&str] = &[
    "@E := [ $enter ; $stmt ; $stmt ; @R := $int ; $leave ] ; $frame ; +N := $int ; @E",
    "@F := [ $enter ; $stmt ; .More := .N > 0 && .N < 4 ; [ .More ; $frame ; +N := .N - 1 ; +M := $int ; @F ; $stmt ; .More := 0 ] \
     ; @R := $int ; $leave ] ; $frame ; +N := 2 ; @F",
];

/// `$x` is any form of `x`, and `&x` is the last one again.
#[rustfmt::skip]
fn forms(symbol: &str) -> &'static [(Style, &'static str)] {
    match symbol {
        "enter" => &[(Plain, "( @V + 1 * 1 ) ; @V := @V + 1 * 1")],
        "leave" => &[(Plain, "( @V ) := 0 ; @V := @V - 1 * 1")],
        "frame" => &[(Plain, "( @V + 1 * 1 ) := [ 0 ]")],
        "counter" => &[(Plain, "@I"), (Plain, "@J"), (Frames, ".K")],
        "few" => &[(Plain, "1"), (Plain, "2"), (Plain, "3"), (Plain, "$cell % 4")],
        "sign" => &[(Plain, "+"), (Plain, "-")],
        "order" => &[(Plain, "="), (Plain, "!="), (Plain, "<"), (Plain, ">"), (Plain, "<="), (Plain, ">=")],
        "number" => &[
            (Plain, "0"), (Plain, "1"), (Plain, "2"), (Plain, "7"), (Plain, "255"), (Plain, "256"), (Plain, "65536"),
            (Plain, "2147483647"), (Big, "4611686018427387903"), (Big, "4611686018427387904"), (Big, "9223372036854775807"),
            (Big, "100000000000000000000"), (Fractions, "1 / 3 * 1"),
        ],
        "cell" => &[(Plain, "@A"), (Plain, "@B"), (Plain, "@C"), (Plain, "@R"), (Frames, ".N"), (Frames, ".M"), (Frames, ".Sum")],
        "key" => &[(Plain, "$counter * 1"), (Plain, "$few * 1"), (Plain, "$cell * 1"), (Plain, "$counter * 1 - 2 * 1")],
        "row" => &[(Plain, "$counter % 3 * 1"), (Plain, "1 * 1")],
        "list" => &[(Plain, "@List"), (Plain, "@Other"), (Frames, ".List"), (Grids, "@Mesh ( $row )"), (Records, "@Thing ( Items )")],
        "field" => &[(Plain, "Left"), (Plain, "Right"), (Plain, "Size"), (Plain, "@Way")],
        "place" => &[
            (Plain, "$cell"), (Plain, "$cell"), (Plain, "$cell"), (Vectors, "$list ( $key )"), (Vectors, "@List ( Size )"),
            (Vectors, "( Items + $key )"), (Grids, "@Mesh ( $row ) ( $key )"), (Grids, "( Plane + $key * 1 + $key )"),
            (Records, "@Thing ( $field )"), (Records, "@Thing ( Size )"), (Pointers, "( @Walk ) ( Size )"), (Stack, "( @Upper )"),
            (Stack, "( @Upper - 1 * 1 )"), (Tape, "( @P )"), (Tape, "( @P + 2 * 1 )"), (Tables, "@Data ( $cell )"),
            (Aliases, "( $cell )"), (Aliases, "( 3 )"), (Aliases, "( A + $key )"), (Aliases, "( @D )"), (Aliases, "@Val"),
            (Aliases, "( B + 256 * $few / 1 )"),
        ],
        "term" => &[
            (Plain, "$place"), (Plain, "$place"), (Plain, "$number"), (Plain, "$counter"), (Plain, "$place * $place / 1"),
            (Plain, "$place * $number / 1"), (Plain, "$place % $number"), (Plain, "$place % $place"), (Plain, "! $place"),
            (Plain, "$place / 2 * 1 - &place % 2 / 2 * 1"), (Fractions, "$place / $place * 1"), (Fractions, "$place * 1 / 6"),
            (Tables, "[ $term ; $term ; 5 ] ( $cell )"), (Changes, "$place * 1"), (Changes, "$place / 1"),
        ],
        "int" => &[(Plain, "$term"), (Plain, "$term"), (Plain, "$int $sign $term"), (Plain, "$test")],
        "test" => &[
            (Plain, "$term $order $term"), (Plain, "$term"), (Plain, "$test && $test"), (Plain, "$test || $test"),
            (Pointers, "@Walk $order @Q"), (Tape, "@P $order 1 + $key"),
        ],
        "wrap" => &[
            (Plain, "( @P ) := ( @P ) $sign $few ; ( @P ) := ( @P ) % 8 + 1"), (Plain, "( @P ) := ( @P ) % 8 + 1"),
            (Plain, "( @P ) := ( @P ) $sign 3"),
        ],
        "down" => &[
            (Plain, "( @P ) := ( @P ) - 2 ; ( @P ) := ( @P ) % 8 + 1"), (Plain, "( @P ) := ( @P ) % 8 + 1"),
            (Plain, "( @P ) := ( @P ) - 1"),
        ],
        "plain" => &[
            (Plain, "$place := $int"), (Plain, "$place := $int"), (Plain, "$place := &place $sign $term"),
            (Plain, "@Log := @Log * 3 / 1 + $term ; @Log := @Log % 1000003"), (Plain, "@Log := @Log + @Log + $term"),
            (Plain, "$place := &place + 5 ; &place := &place % 256"),
            (Plain, "$cell := $few ; [ &cell ; &cell := &cell - 1 ; $place := &place $sign $number ]"),
            (Vectors, "$list := $list"), (Vectors, "$list := [ 0 ]"), (Grids, "@Here := $key * 1 + $key ; ( Plane + @Here ) := $int"),
            (Records, "@Way := Right"), (Records, "@Thing := [ 0 ]"), (Records, "@Copy := @Thing ; @Copy ( $field ) := $int"),
            (Records, "@Copy := [ 2 ; 3 ] ; @Copy ( 1 ) := $int ; $cell := @Copy ( 3 ) + @Copy ( Left )"),
            (Records, "@Copy := @Thing ; @Thing ( Next ) := @Copy"), (Records, "@Thing := @Thing ( Next )"),
            (Pointers, "@Q := @Q + 1 * 1 ; ( @Q ) := [ 0 ] ; ( @Q ) ( Next ) := @Walk ; @Walk := @Q"),
            (Pointers, "[ ( @Walk ) ( Next ) ; @Log := @Log + ( @Walk ) ( Size ) ; @Walk := ( @Walk ) ( Next ) ]"),
            (Stack, "@Z := 1 ; @Lift"), (Stack, "@Z := 1 ; @Lift ; $plain ; @Z := 1 ; @Drop"),
            (Pointers, "@Walk := 0"), (Pointers, "@Walk := @Q"), (Pointers, "( @Walk ) := [ 0 ]"),
            (Tape, "$wrap"), (Tape, "@P := @P $sign 1 * 1 ; $wrap"), (Tape, "@P := @P + 2 * 1 ; $wrap ; @P := @P - 2 * 1"),
            (Tape, "[ ( @P ) - 1 ; $down ; @P := @P + 2 * 1 ; $wrap ; @P := @P - 2 * 1 ]"),
            (Tape, "[ ( @P ) - 1 ; @P := @P - 1 * 1 ]"),
            (Frames, "$frame ; +N := $int ; +M := $int ; @E"), (Frames, "$frame ; +N := $few ; @F ; $place := @R"),
            (Functions, "@W := @H ; @T := $test ; [ @T ; @W := @G ; @T := 0 ] ; @X := 1 ; @Y := 1 ; @W"),
            (Functions, "@Spare := [ 0 ] ; @Spare ( 0 ) := 2 ; @X := $test ; @Fill ; @Kept := @Spare ; @Spare := 0 ; @A := @Kept ( $key )"),
            (Functions, "@X := 1 ; @H"), (Functions, "@X := $test ; @H ; $place := @R"), (Functions, "@Y := $few ; @G"),
            (Aliases, "@D := C"), (Aliases, "@D := A"), (Aliases, "@D := $cell / 1 + 64 / 1"), (Aliases, "@D := $cell % a"),
            (Aliases, "@A := ( @V - 1 * 1 ) ( N )"), (Aliases, "@D := @V"),
            (Changes, "$cell := [ 0 ] ; &cell ( Left ) := $int ; $cell := &cell ( Left )"), (Changes, "$cell := Heap"),
            (Changes, "$cell := $list"), (Changes, "$cell := @A := 9"), (Changes, "$cell"), (Changes, "$cell := $few"),
            (Changes, "$list := [ 0 ; $term ]"), (Changes, "[ 1 ; [ 2 ] ] ( $few ) ( 0 ) := $int"),
            (Patches, "@U ( 1 ) := @B := $int"), (Patches, "@Z := 1 ; @U"), (Patches, "@H := @U"), (Patches, "@U ( 1 / 1 ) := @U"),
        ],
        _ => &[
            (Plain, "$plain"), (Plain, "$plain"), (Plain, "$plain"),
            (Plain, "$counter := 0 ; [ &counter < $few ; $stmt ; $stmt ; &counter := &counter + 1 ]"),
            (Plain, "@T := $test ; [ @T ; $stmt ; @T := 0 ]"),
            (Plain, "@T := $test ; @Nay := ! @T ; [ @T ; $stmt ; @T := 0 ] ; [ @Nay ; $stmt ; @Nay := 0 ]"),
            (Plain, "@T := $test ; @Nay := 1 ; [ @T ; $stmt ; @Nay := 0 ; @T := 0 ] ; [ @Nay ; $stmt ; @Nay := 0 ]"),
            (Tables, "@Z := 1 ; @Ops ( $cell )"), (Tables, "@Z := 1 ; [ @A := 1 ; [ @Z ; $stmt ; @Z := 0 ] ] ( $test )"),
        ],
    }
}

struct Generator {
    rng: Rng,
    styles: Vec<Style>,
}

impl Generator {
    fn expand(&mut self, template: &'static str, depth: u8) -> Vec<&'static str> {
        let (mut tokens, mut last) = (Vec::new(), HashMap::new());
        for token in template.split_whitespace() {
            match token.split_at(1) {
                ("$", symbol) => {
                    let nests = |form: &str| form.split(' ').any(|token| token.strip_prefix('$') == Some(symbol));
                    let is_allowed =
                        |(style, form): &&(Style, &str)| self.styles.contains(style) && (depth > 0 || !nests(form));
                    let allowed = Vec::from_iter(forms(symbol).iter().filter(is_allowed));
                    let form = allowed[self.rng.usize(..allowed.len())].1;
                    last.insert(symbol, self.expand(form, depth - u8::from(nests(form))));
                    tokens.extend(&last[symbol]);
                }
                ("&", symbol) if symbol != "&" => tokens.extend(&last[symbol]),
                _ => tokens.push(token),
            }
        }
        tokens
    }
}

/// A program, and what it does.
pub fn case(seed: u64) -> (String, Outcome) {
    let mut rng = Rng::with_seed(seed);
    let chosen = Vec::from_iter(STYLES.iter().filter(|style| rng.u8(..style.1) == 0));
    let styles = Vec::from_iter(chosen.iter().map(|style| style.0).chain([Plain]));
    let starts = chosen.iter().flat_map(|style| style.2).chain(FRAMED.iter().filter(|_| styles.contains(&Frames)));
    // One is long enough to be cut into parts.
    let templates =
        Vec::from_iter(starts.copied().chain(vec!["$stmt"; if seed % 400 == 7 { 250 } else { 2 + rng.usize(..6) }]));

    let (mut generator, mut interpreter) = (Generator { rng, styles }, Interpreter::new());
    let (mut lines, mut names, mut has_failed) = (String::new(), BTreeSet::from(["S"]), false);
    'program: for template in templates {
        for _ in 0..20 {
            let (tokens, mut trial) = (generator.expand(template, 2), interpreter.clone());
            let statements: Vec<Rc<Node>> = parse(tokens.clone());
            match trial.run(&statements, 4000) {
                Ok(()) => interpreter = trial,
                Err(Stop::Error) if generator.rng.u8(..60) == 0 => has_failed = true,
                Err(_) => continue,
            }
            names.extend(tokens.iter().filter_map(|token| token.strip_prefix('@')));
            names.extend(tokens.iter().any(|token| token.len() > 1 && token.starts_with(['.', '+'])).then_some("V"));
            statements.iter().for_each(|statement| lines += &format!("{statement};\n"));
            if has_failed {
                break 'program;
            }
            break;
        }
    }
    let names = Vec::from_iter(["S"].into_iter().chain(names.into_iter().filter(|&name| name != "S")));
    let header: String = names.iter().map(|name| format!("!({name}); ")).collect();
    let result = if has_failed { Err(0) } else { Ok(interpreter.memory(&names)) };
    (format!("(S); {header}\n{lines}(S) := 0"), Outcome { output: String::new(), result })
}
