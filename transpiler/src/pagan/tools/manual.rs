//! What each builtin does.

use crate::pagan::builtin::Builtin;

pub(super) fn about(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Print => "`print(values…)` writes its arguments.",
        Builtin::Println => "`println(values…)` writes its arguments, and then a newline.",
        Builtin::PrettyPrint => {
            "`prettyPrint(values…)` writes its arguments, with structs and functions laid out on lines."
        }
        Builtin::Error => "`error(values…)` stops the program, with its arguments as the message.",
        Builtin::ReadStdInput => "`readStdInput()` reads a word, or gives `\"\"` at the end of the input.",
        Builtin::Array => "`Array(size)` makes an array of that many zeros.",
        Builtin::ArrayGet => "`arrayGet(array, index)` gives an element. The first has the index 0.",
        Builtin::ArraySet => "`arraySet(array, index, value)` replaces an element.",
        Builtin::ArrayDelete => "`arrayDelete(array)` frees an array, which cannot be used afterwards.",
        Builtin::StringLength => "`stringLength(text)` counts the characters of a string.",
        Builtin::GetStringCharacter => "`getStringCharacter(text, index)` gives one character, as a string.",
        Builtin::ArrayLength => unreachable!("no program can name it"),
    }
}
