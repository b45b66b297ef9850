//! Safe Rust that uses programs as roughly as it can. The argument names a trial, which ends well if all is right.

#![forbid(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::Duration;
use std::{fs, io, thread};

use pentoxide_macros::{air, bestpl, circle, lang, pagan};
use pentoxide_runtime::{Error, air, pagan, with_io};

/// Calls its closure when it is dropped.
struct OnDrop(Option<Box<dyn FnOnce()>>);

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0.take().unwrap()()
    }
}

/// A closure to capture, whose destructor calls `action`.
fn on_drop(action: impl FnOnce() + 'static) -> impl Fn() + 'static {
    let guard = OnDrop(Some(Box::new(action)));
    move || _ = &guard
}

fn bomb() -> impl Fn() + 'static {
    on_drop(|| resume_unwind(Box::new(())))
}

/// A flag, and a closure whose destructor sets it.
fn witness() -> (Rc<Cell<bool>>, impl Fn() + 'static) {
    let flag = Rc::new(Cell::new(false));
    let held = Rc::clone(&flag);
    (flag, on_drop(move || held.set(true)))
}

fn panics<T>(body: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(|| drop(body()))).is_err()
}

/// Makes enough cycles for the collector to run.
fn churn() -> Result<pagan::Value, Error> {
    pagan! { var i = 0 while (i < 9000) { var a = Array(60) arraySet(a, 0, a) i = i + 1 } }
}

fn assert_cycles_are_freed() {
    let (is_freed, token) = witness();
    pagan! { |token| var a = Array(2) arraySet(a, 0, a) arraySet(a, 1, token) 0 }.unwrap();
    churn().unwrap();
    assert!(is_freed.get());
}

fn panicking_destructors() {
    // Inside another destructor, which catches it.
    let (f, text) = (bomb(), "x".repeat(1000));
    let inner = pagan! { |f, text| var a = Array(2) arraySet(a, 0, text) arraySet(a, 1, f) a }.unwrap();
    let g = on_drop(|| assert!(panics(|| inner)));
    drop(pagan! { |g| g });
    assert_cycles_are_freed();

    // While the collector frees a cycle, with more of it to come.
    let (f, (is_freed, token)) = (bomb(), witness());
    pagan! { |f, token| var a = Array(2) var b = Array(2) arraySet(a, 0, b) arraySet(b, 0, a) arraySet(a, 1, f) arraySet(b, 1, token) 0 }.unwrap();
    assert!(panics(churn) && is_freed.get());
    assert_cycles_are_freed();

    // So deep in a list that it is dropped later.
    let (f, (is_freed, token)) = (bomb(), witness());
    let list = pagan! { |f, token|
        var list = token var i = 0
        while (i < 400) { var a = Array(2) arraySet(a, 1, list) if (i == 200) arraySet(a, 0, f) list = a i = i + 1 }
        list
    };
    assert!(panics(|| list) && is_freed.get());
    assert_cycles_are_freed();

    for _ in 0..70 {
        let (f, (is_freed, token)) = (bomb(), witness());
        let list = air! { |f, token| _ do _[_l set token, 200 iterate _i : _[_l set 0 : l], _l set f : l, 100 iterate _i : _[_l set 0 : l], l] };
        assert!(panics(|| list) && is_freed.get());
    }
}

fn destructors_that_run_programs() {
    let f = on_drop(|| {
        churn().unwrap();
        assert!(pagan! { 1 / 0 }.is_err());
    });
    pagan! { |f| var a = Array(2) arraySet(a, 0, a) arraySet(a, 1, f) 0 }.unwrap();
    churn().unwrap();
    assert_cycles_are_freed();
    let f = on_drop(|| assert_eq!(air! { {a_long_key : 1 + 1} }.unwrap().to_string(), "{a_long_key : 2}"));
    air! { |f| _ do _[_m set {a_long_key : _ move _f}, _m set 0] }.unwrap();
}

/// A loop that allocates nothing keeps what it unlinks until it ends, however it does.
fn loops_that_pause_freeing() {
    for (how, expected) in [(0, "2"), (1, "division by zero"), (2, "the recursion is too deep")] {
        let (is_freed, token) = witness();
        let result = pagan! { |token, how|
            function Link(item, next) { struct { var item = item var next = next var size = 1 } }
            var list = Link(0, Link(token, Link(0, 0)))
            var way = 0 + how
            token = 0
            function endless(link) { link.next = link.next endless(link) + 1 }
            function drain() {
                var sum = 0
                while (list.next) {
                    var old = list
                    list = old.next
                    old.next = 0
                    sum = sum + old.size + (old.item == 7)
                }
                if (way == 1) sum / (way - 1) else if (way == 2) endless(list) else sum
            }
            drain()
        };
        assert_eq!(result.map_or_else(|error| error.message().to_owned(), |sum| sum.to_string()), expected);
        assert!(is_freed.get());
        assert_cycles_are_freed();
    }
}

/// Storing an element drops the old one, whose destructor frees the array that the store did not count.
fn destructors_that_free_a_viewed_array() {
    let program = pagan! {
        var items
        function renew() { items = Array(1000 * 100) 0 }
        struct { var renew = renew function put(item) { arraySet(items, 0, item) } }
    };
    let program = program.unwrap();
    let [renew, put] = ["renew", "put"].map(|name| program.field(name).unwrap());
    let (is_dropped, witness) = witness();
    renew.call(&[]).unwrap();
    let item = on_drop(move || drop((renew.call(&[]).unwrap(), witness)));
    put.call(&[pagan! { |item| item }.unwrap()]).unwrap();
    put.call(&[1.into()]).unwrap();
    assert!(is_dropped.get());
}

pub struct Till {
    cents: Vec<i32>,
    hook: Option<pagan::Value>,
}

impl Till {
    fn count(&self) -> usize {
        self.cents.len()
    }

    /// Calls the hook while it holds a reference that any change would spoil.
    fn add(&mut self, cents: i32) -> Result<i32, Error> {
        self.cents.push(cents);
        let last = self.cents.last().unwrap();
        self.hook.as_ref().map(|hook| hook.call(&[])).transpose()?;
        Ok(*last)
    }

    fn jam(&mut self) {
        resume_unwind(Box::new(()))
    }
}

#[pentoxide_macros::bridge("till.pgn")]
mod till {
    extern "Rust" {
        type Till;
        fn count(self: &Till) -> usize;
        fn add(self: &mut Till, cents: i32) -> Result<i32, Error>;
        fn jam(self: &mut Till);
    }
    extern "Program" {
        fn pay(till: &mut Till, cents: i32) -> i32;
        fn fail(till: &mut Till, deep: bool);
        fn jam(till: &mut Till);
        fn kept() -> i32;
        fn hook(changes: bool) -> Value;
    }
}

fn handles_that_are_kept_or_used_again() {
    let (mut program, mut till) = (till::Program::new().unwrap(), Box::new(Till { cents: Vec::new(), hook: None }));
    assert_eq!(program.pay(&mut till, 5), Ok(5));
    for (changes, refusal) in [(true, "is in use already"), (false, "is being changed by an outer call")] {
        till.hook = Some(program.hook(changes).unwrap());
        assert!(program.pay(&mut till, 7).unwrap_err().message().ends_with(refusal));
    }
    assert!([false, true].into_iter().all(|deep| program.fail(&mut till, deep).is_err()));
    if cfg!(panic = "unwind") {
        assert!(panics(|| program.jam(&mut till)));
    }
    drop(till);
    assert!(program.kept().unwrap_err().message().ends_with("a call that has ended"));
    assert!(program.hook(true).unwrap().call(&[]).is_err());
    assert_eq!(program.pay(&mut Till { cents: Vec::new(), hook: None }, 9), Ok(9));
}

#[pentoxide_macros::bridge("till.air")]
mod air_till {
    extern "Rust" {
        type Till;
        fn add(self: &mut Till, cents: i32) -> Result<i32, Error>;
    }
    extern "Program" {
        fn pay(till: &mut Till) -> i32;
        fn hook() -> Value;
        fn remember();
        fn has_seen() -> bool;
    }
}

fn handles_under_another_configuration() {
    let (mut program, mut till) = (air_till::Program::new().unwrap(), Box::new(Till { cents: Vec::new(), hook: None }));
    program.remember().unwrap();
    assert_eq!(program.pay(&mut till), Ok(5));
    let hook = program.hook().unwrap();
    let again = move || hook.call(()).map(drop);
    till.hook = Some(pagan! { |again| again }.unwrap());
    assert!(program.pay(&mut till).unwrap_err().message().ends_with("is in use already"));
    drop(till);
    assert!(program.hook().unwrap().call(()).unwrap_err().message().ends_with("a call that has ended"));
    assert_eq!(program.has_seen(), Ok(true));
}

fn closures_after_errors() {
    let check = |n: i32| if n < 0 { Err("negative") } else { Ok(n) };
    let (in_pagan, in_air) = (pagan! { |check| check }.unwrap(), air! { |check| check }.unwrap());
    let in_bestpl = pentoxide_runtime::bestpl::Value::operator(move |given| check(given[0].to_string().parse().unwrap()));
    let wide = |n: i64| n << 31;
    let wide = pagan! { |wide| wide }.unwrap();
    for n in [1, -1, 1] {
        let results = [in_pagan.call(&[n.into()]).is_ok(), in_air.call(n).is_ok(), in_bestpl.call(&[n.into()]).is_ok()];
        assert_eq!(results, [n > 0; 3]);
        assert!(in_pagan.call(&[]).is_err() && in_pagan.call(&["a".into()]).is_err());
        assert!(wide.call(&[1.into()]).is_err() && wide.call(&[0.into()]).is_ok());
    }
}

fn programs_after_errors() {
    for _ in 0..2 {
        let error = circle! { (S); (V) := ((0)); (A) := ((1)); (V)( (A) ) := 1; (S) := 0 }.unwrap_err();
        assert!(error.place().is_some());
    }
    // A nested program has less stack to use up.
    let endless = || pagan! { function f() { f() + 1 } f() }.unwrap_err().message().contains("too deep");
    assert_eq!(pagan! { |endless| endless() + endless() }, Ok(2.into()));
    struct Full;
    impl io::Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    assert!(with_io(io::empty(), Full, || pagan! { print(1) readStdInput() }).0.is_err());
    let counter = air! { _ do _[
        _link set _ (_ import .link.make) [7],
        _ function {code : _((. : i) : link (_ import .link.which) get : i), prelude : {link : link, import : import, get : get}}
    ] };
    let counter = counter.unwrap();
    assert!(counter.call(1).is_err());
    assert_eq!(counter.call(0), Ok(air::Value::from(7)));
}

/// The process has to end in the documented panic, before the thread reads `local`.
fn conversion_that_panics_in_a_closure() {
    let f = || {
        let local = [7_u8; 64];
        thread::scope(|scope| {
            scope.spawn(|| {
                thread::sleep(Duration::from_millis(100));
                assert_eq!(std::hint::black_box(&local)[0], 7);
            });
            pagan::Value::from(vec![false; (1 << 28) + 1])
        })
    };
    let _ = pagan! { |f| f() };
}

fn values_at_the_end_of_a_thread() {
    thread_local!(static HOOK: RefCell<Option<Box<dyn Fn()>>> = const { RefCell::new(None) });
    let all = || {
        let memory = circle! { (S); (N) := 3 + 4; (Less) := 22 * 1 / 7 < 1 + 1 * 1 / 1000000; (S) := 0 }.unwrap();
        let module = air! { {a_long_key : 7, f : _ function {code : _((. : .) : _ eval _(1 / 0)), prelude : {eval : eval, / : /}}} }.unwrap();
        let function = pagan! { println("hi") function() { println("bye") 7 } }.unwrap();
        move || {
            assert_eq!(u8::try_from(memory.get("N").unwrap()), Ok(7));
            assert_eq!(module.field("a_long_key"), Ok(air::Value::from(7)));
            assert_eq!(air::to_string(module.field("a_long_key").unwrap()).unwrap(), "7");
            assert_eq!(module.field("f").unwrap().call(()).unwrap_err().message(), "division by zero");
            assert_eq!(with_io(io::empty(), Vec::new(), || function.call(&[])), (Ok(7.into()), b"bye\n".to_vec()));
            bestpl! { (print (+ 1 2)) }.unwrap();
        }
    };
    let hook = move || {
        let earlier = all();
        Box::new(on_drop(move || {
            earlier();
            all()();
        }))
    };
    // The hook's destructor is registered first, and so runs last.
    thread::spawn(move || HOOK.with_borrow_mut(|slot| *slot = Some(hook()))).join().unwrap();
}

fn large_values_on_a_small_thread() {
    let small = || thread::Builder::new().stack_size(256 << 10);
    let first = || {
        let (data, more) = (vec![1_u8; 400_000], || vec![2_u8; 400_000]);
        let copied = lang! { |data: [u8; 400000]| let copy = data; let data, copy = data[0], copy[1]; }.unwrap();
        copied.data + copied.copy + lang! { |more: fn() -> [u8; 400000]| let one = (more | ())[0]; }.unwrap().one
    };
    assert_eq!(small().spawn(first).unwrap().join().unwrap(), 4);
}

/// A figure of this process, in MiB.
fn mebibytes(name: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
    line.split_whitespace().next().unwrap().parse::<usize>().unwrap() >> 10
}

fn stacks_grow_and_are_given_back() {
    let before = mebibytes("VmSize:");
    assert_eq!(air::from_str::<u8>("1"), Ok(1));
    assert!(mebibytes("VmSize:") - before < 16);

    let depth = || mebibytes("VmRSS:");
    let deepest = pagan! { |depth| function f(n) { if (n) f(n - 1) + 0 else depth() } f(500000) }.unwrap();
    assert!(usize::try_from(deepest).unwrap() > mebibytes("VmRSS:") + 16);
    assert!(mebibytes("VmSize:") - before < 16);

    // A closure has a main thread's stack, however deep the program is.
    let hungry = |n: u8| {
        let mut frame = [n; 7 << 20];
        std::hint::black_box(&mut frame)[0]
    };
    let sum = pagan! { |hungry| function f(n) { if (n) f(n - 1) + (n / 5000 * 5000 == n & hungry(1)) else 0 } f(100000) };
    assert_eq!(sum, Ok(20.into()));
}

fn main() {
    macro_rules! trials {
        ($($name:ident)*) => {
            match &*std::env::args().nth(1).unwrap() {
                $(stringify!($name) => $name(),)*
                other => panic!("there is no trial {other}"),
            }
        };
    }
    trials! {
        panicking_destructors destructors_that_run_programs closures_after_errors programs_after_errors
        conversion_that_panics_in_a_closure values_at_the_end_of_a_thread large_values_on_a_small_thread
        stacks_grow_and_are_given_back destructors_that_free_a_viewed_array handles_that_are_kept_or_used_again
        handles_under_another_configuration loops_that_pause_freeing
    }
}
