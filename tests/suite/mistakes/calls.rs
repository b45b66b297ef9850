//! What a run-time error tells.

use pentoxide_macros::pagan;

use crate::support::{gallery, run};

fn stories(file: &str, programs: &[(&str, &str)]) -> String {
    gallery(programs, |source| run(file, source).stderr)
}

#[test]
fn pagan_lists_the_calls_that_led_to_an_error() {
    let programs = [
        (
            "copies, methods and a recursion with an end",
            "function share(total, people) { total / people }\n\
             function Even(n) { struct { function each(k) { share(n, k) } } }\n\
             function Odd() { struct { function each(k) { share(1, \"\" + k) } } }\n\
             function walk(n, bill) { if (n) walk(n - 1, bill) + 1 else bill.each(n) }\n\
             var bill = Even(4)\nif (readStdInput() == \"\") bill = Odd()\nprint(walk(bill.each(1) + 4, bill))",
        ),
        (
            "a recursion without one",
            "function ping(n) { pong(n + 1) + 1 }\nfunction pong(n) { ping(10 / n + 1) + 2 }\nfunction start() { ping(0) }\nstart()",
        ),
        (
            "a failure among the arguments of a recursion",
            "function fib(n) { if (n < 2) n else fib(n - 1) + fib(n - 2) }\nfunction size() { error(\"no size\") 1 }\nprint(fib(size()))",
        ),
    ];
    insta::assert_snapshot!(stories("main.pgn", &programs));
}

#[test]
fn air_lists_the_calls_that_led_to_an_abort() {
    let start = "_ do _[_shared set _ (_ import .context.get_self) .,\n\
        _half set _ function {code : _((. : n) : 10 / n), prelude : shared},\n";
    let expanded = format!(
        "{start}_twice set _ function {{code : _((caller : block) : 2 iterate _i : _[caller (_ import .link.which) do : block]), prelude : shared}},\n\
         _n set 1, _ twice _[_ half n, _n set n - 1]]"
    );
    let evaluated = format!(
        "{start}_(.(body)) represent _ (_ import .language.syntax.parse) \"_ half n - 1\",\n\
         _made set _ function {{code : (. : _n) : body, prelude : {{half : half, - : -}}}},\n_ made 1]"
    );
    let endless = "_ do _[\n.down export _ function {code : _((. : n) : 1 + _ (_ import .down) n), prelude : {+ : +, import : import}},\n_ (_ import .down) 0]";
    let programs = [
        ("a call that is expanded", &*expanded),
        ("code that is made at run time", &evaluated),
        ("a recursion without end", endless),
    ];
    insta::assert_snapshot!(stories("main.air", &programs));
}

#[test]
fn circle_lists_the_calls_that_led_to_an_error() {
    let start = "(S); (std_input)\n; (Half) := (( (Go); (R) := 10 / (N); (Go) := 0 ))\n\
        ; (Step) := (( (On); (N) := (std_input_char) + 1; (Go) := 1; (Half); (On) := 0 ))\n";
    let (plain, general) =
        (format!("{start}; (Step)\n; (S) := 0"), format!("{start}; (X) := (Step)(0); (Step)\n; (S) := 0"));
    insta::assert_snapshot!(stories("main.crcl", &[("functions", &plain), ("one that is indexed too", &general)]));
}

#[test]
fn a_host_reads_the_line_and_the_calls_from_the_error() {
    let (people, line) = (0, line!());
    let functions = pagan! { |people|
        function share(total) { total / people }
        function bill() { share(10) + 1 }
        struct { var bill = bill  function through(f) { f() } }
    };
    let [bill, through] = ["bill", "through"].map(|name| functions.clone().unwrap().field(name).unwrap());
    let error = through.call(&[bill]).unwrap_err();
    let calls =
        error.calls().map(|call| (call.function.as_deref().unwrap(), call.place.map(|place| place.line - line)));
    assert_eq!(Vec::from_iter(calls), [("share", Some(3)), ("bill", Some(4)), ("through", None)]);
    assert_eq!(error.line(), Some("        function share(total) { total / people }"));
    assert!(format!("{error:#}").contains("^\n   = in `share`, called at "), "{error:#}");
}
