//! The style of each construct.

use super::formatted;
use crate::support::gallery;

/// In the programs, `LONG` is a name of 30 letters.
fn shown(language: &str, programs: &[(&str, &str)]) -> String {
    gallery(programs, |source| formatted(language, &source.replace("LONG", "a_name_that_has_thirty_letters")).unwrap())
}

#[test]
fn pagan() {
    let programs = [
        ("statements", "var a=007 var b\n\n\n\na=b=-a*(a+ +1) c . d=!a|+ +b {} {a} {a b}"),
        (
            "functions",
            "function f(a,b){a+b} function g(){} var h=function(x){f(x,x) g()} function i(LONG,LONG1,LONG2,d){while(a)b}",
        ),
        ("structs", "struct S{var a} var t=struct{var a function f(){a}}"),
        ("conditions", "if(a)b else c if(a){b}else{c d} if(a)b else if(c){d}else e if(LONG<LONG)LONG(LONG)else{c}"),
        ("loops", "while(a){a=a-1} while({var b=f() b})g(b) while(LONG>LONG&LONG>LONG|b){c d}"),
        ("long expressions", "var a=LONG*LONG+LONG*LONG-1 f(LONG,LONG,g(LONG,1),2) a.b(LONG).c(LONG).d(LONG).e"),
        ("a function as the last argument", "each(a,function(x){f(x) g(x)})"),
        ("includes", "@lib/a.pgn   @b.pgn f(@c.pgn )"),
        (
            "comments",
            "// a\n\n\n/* b */f(/* c */1,// d\n2)// e\nif(a){// f\n}// g\nelse{b\n\n// h\n}var c=// i\n1\n// j",
        ),
    ];
    insta::assert_snapshot!(shown("pagan", &programs));
}

#[test]
fn air() {
    let programs = [
        ("data", "[ 0X1f,'a b' ,.( 1 ),_{ a,b : 0-1.50, },[ ],#[ a  b ],#{ a 1  b 2 },<( 1 - 2 - 3 ), ]"),
        ("blocks", "_ do _[_a set 1,\n\n\n(a < 2) test _[a] : _[_b set a, b]]"),
        ("a function", "_f set _ function {code : _((. : n) : _ do _[_m set n * n, m + 1]), prelude : {do : do}}"),
        (
            "long lists and maps",
            "[[LONG,LONG,LONG,LONG],{a : LONG,b : LONG,c : LONG},#[LONG LONG LONG LONG],#{LONG LONG b LONG}]",
        ),
        ("a long chain", "_total set LONG + (LONG * LONG) + _ f LONG"),
        ("a text of several lines", "[ \"a  \n   |b\"_(c)_[lf], 1]"),
        ("comments", "!\"a\"\n[!(b  c) 1 !'d' , !\"e\"\n\n![f]\n2 !{g}\n] !\"h\""),
    ];
    insta::assert_snapshot!(shown("air", &programs));
}

#[test]
fn circle() {
    let programs = [
        ("elements", "(S);(A):=((1;2;3));;\n\n\n(B):=( ((A) ; 0) );(S):=0;"),
        ("indexings", "( (P) ):=(A)( 0 )+(A)((K)*1)+!( ((1;2))(0) )"),
        ("long arrays", "(F):=(((LONG)<9;(LONG):=(LONG)+1;(( (G);(G):=0 ))));((LONG;LONG;LONG;LONG))"),
        ("a long operation", "(A):=(LONG)*(LONG)+(LONG)*(LONG)"),
        ("comments", "#a\n(S);#b\n#c\n((#d\n(A);(B)#e\n))#f"),
    ];
    insta::assert_snapshot!(shown("circle", &programs));
}

#[test]
fn lang() {
    let programs = [
        ("statements", "import\"a.lang\";let a,`b c`:[u8;2]=0xff,1_0;\n\n\na=- -a*~a[0]-1;print|u8|(a,);( );"),
        ("long expressions", "let a=LONG*LONG+LONG*LONG or 1;f|(LONG+1,LONG,LONG,g|b);let b=LONG,LONG,LONG,LONG;"),
        ("hints", "a;b;//! deny(overflow)\nc;let d=//! allow(overflow)\n1;\n//! warn(overflow)\ne;"),
        ("comments", "/* a */let/* b */c=(1,// d\n2);// e"),
    ];
    insta::assert_snapshot!(shown("lang", &programs));
}

#[test]
fn bestpl() {
    let programs = [
        ("calls", "( print  a(+ 1 2 ) ) b\n\n\n(c)"),
        ("a long call", "(print LONG LONG LONG LONG (+ LONG LONG LONG LONG))"),
    ];
    insta::assert_snapshot!(shown("bestpl", &programs));
}
