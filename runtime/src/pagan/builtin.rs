//! The builtins for input and output, and every builtin as a value.

use std::fmt::Write;

use super::array::deleted;
use super::print::{Printer, Style};
use super::string::{Str, Units};
use super::value::Value;
use crate::console::{self, Output};
use crate::stack::stop;
use crate::{At, Error};

/// What `print` takes: one argument, or a tuple of them.
pub trait Print {
    /// Writes to the program's output.
    fn print(self);
}

impl Print for &str {
    #[inline]
    fn print(self) {
        console::write(self.as_bytes());
    }
}

impl Print for i32 {
    fn print(self) {
        itoa::Buffer::new().format(self).print();
    }
}

impl Print for char {
    fn print(self) {
        console::write(self.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

impl Print for Str {
    #[inline]
    fn print(self) {
        Print::print(&self);
    }
}

impl Print for &Str {
    fn print(self) {
        match self.units() {
            Units::Ascii(bytes) => console::write(bytes),
            Units::Wide(_) => self.to_string().print(),
        }
    }
}

/// A dynamic value comes with the place of the call, since it may hold a deleted array.
impl Print for (&Value, At) {
    fn print(self) {
        match (self.0.as_integer(), self.0.as_str()) {
            (Some(integer), _) => integer.print(),
            (_, Some(text)) => text.print(),
            _ => write_all(&mut Output, std::slice::from_ref(self.0), Style::Plain, self.1),
        }
    }
}

macro_rules! print_tuples {
    () => {
        impl Print for () {
            fn print(self) {}
        }
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: Print, $($rest: Print),*> Print for ($first, $($rest,)*) {
            #[inline]
            #[allow(non_snake_case)]
            fn print(self) {
                let ($first, $($rest,)*) = self;
                $first.print();
                $($rest.print();)*
            }
        }
        print_tuples!($($rest)*);
    };
}
print_tuples!(A B C D E F G H I J K L);

fn write_all(out: &mut dyn Write, values: &[Value], style: Style, at: At) {
    for value in values {
        Printer::new(out, style, &|| deleted(at)).print(value).expect("neither the console nor a string refuses text");
    }
}

/// `print`.
#[inline]
pub fn print(arguments: impl Print) {
    arguments.print();
}

/// `println`.
#[inline]
pub fn println(arguments: impl Print) {
    print((arguments, "\n"));
}

/// `prettyPrint`.
pub fn pretty_print(arguments: &[Value], at: At) {
    write_all(&mut Output, arguments, Style::Pretty, at);
}

/// `error`.
#[cold]
pub fn error(arguments: &[Value], at: At) -> ! {
    let mut message = String::new();
    write_all(&mut message, arguments, Style::Plain, at);
    stop(Error::raised(at, message))
}

/// `readStdInput`.
pub fn read_word() -> Str {
    Str::word(&console::read_word())
}

/// The code of each builtin, under its Pagan name. The ids are those that the files of the first release expect.
#[allow(non_upper_case_globals, missing_docs)]
pub mod builtins {
    use super::super::array::{Array, Indexed};
    use super::super::function::Code;
    use super::super::host::IntoPagan;
    use super::super::repr::Repr;
    use super::super::string::text::Characters;
    use super::super::value::Value;
    use super::{At, Output, Print, Style, pretty_print, read_word, write_all};

    macro_rules! builtins {
        ($($id:literal $name:ident($arity:literal $($variadic:ident)?) |$arguments:pat_param, $at:pat_param| $body:expr;)*) => {$(
            pub static $name: Code = Code::new($id, stringify!($name), $arity)
                $(.$variadic())?
                .source(&[concat!("<builtin ", stringify!($name), ">")])
                .entry(|_, $arguments, $at| {
                    let result = $body;
                    result.convert(At::HOST)
                });
        )*};
    }

    builtins! {
        0 print(0 variadic) |all, at| write_all(&mut Output, all, Style::Plain, at);
        1 println(0 variadic) |all, at| {
            write_all(&mut Output, all, Style::Plain, at);
            "\n".print();
        };
        2 prettyPrint(0 variadic) |all, at| pretty_print(all, at);
        3 error(0 variadic) |all, at| raise(all, at);
        4 readStdInput(0) |_, _| read_word().into_value();
        5 Array(1) |all, at| Array::<Value>::new(&all[0], at).into_value();
        6 arrayGet(2) |all, at| all[0].get(&all[1], at);
        7 arraySet(3) |all, at| all[0].set(&all[1], all[2].clone(), at);
        8 arrayDelete(1) |all, at| all[0].delete(at);
        9 stringLength(1) |all, at| all[0].length(at);
        10 getStringCharacter(2) |all, at| all[0].character(&all[1], at);
    }

    fn raise(arguments: &[Value], at: At) {
        super::error(arguments, at)
    }
}
