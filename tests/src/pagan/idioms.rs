//! Statements such as people write, drawn from a grammar. Their types are narrow enough for every optimisation, and
//! calls in their midst replace what an optimisation has assumed to stay.

use fastrand::Rng;

use super::parse;
use super::tree::Node;

const PRELUDE: &str = r#"
    function Cell(key) { struct { var key = key var link var label = "c" function next() { link } function cut() { link = 0 key } } }
    function Point(x, y) { struct { var x = x var y = y function moved(by) { Point(x + by, y) } function area() { x * y } } }
    function Disc(radius) { struct { var grown = 0 function area() { grown = grown + 1 radius * radius + grown } } }
    function Holder(content) { var self = struct { var content = content var get } self.get = function () { self.content } self }
    function Bag() {
        struct {
            var items = Array(3) var count = 0
            function add(item) { arraySet(items, count - count / 3 * 3, item) count = count + 1 item }
            function at(index) { arrayGet(items, index) }
            function renew() { items = Array(3) 0 }
        }
    }
    function filled(make) { var all = Array(3) var i = 0 while (i < 3) { arraySet(all, i, make(i)) i = i + 1 } all }
    function table(first) { filled(function (i) { filled(function (j) { first + i * 3 + j }) }) }
    var head = Cell(1) var spare var origin = Point(2, 3) var shape = Disc(1) var letter var text = "abc"
    var word = readStdInput() var rows = table(0) var lines = filled(function (i) { "l" + i + "x" })
    var marks = Array(1 + word) var counts = Array(300 + word)
    var numbers = Bag() var cells = Bag() var shapes = Bag() var words = Bag()
    function shift() { var new = Cell(head.key + 1) new.link = head head = new 1 }
    function regrow() { rows = table(arrayGet(arrayGet(rows, 0), 0) + 10) 1 }
    function rerow() { arraySet(rows, 1, Array(3)) 2 }
    function retext() { text = "z" + text arraySet(lines, 1, text) 0 }
    function same(value) { value }
    function modulo(a, b) { a - a / b * b }
    function keyOr(c, other) { var key = other if (c) key = key + c.key key }
    function last(c, k) { if (k & c.link) last(c.link, k - 1) else c }
    function times(k, action) { var i = 0 while (i < k) { action(i) i = i + 1 } }
    function fresh(key) { var c = Cell(key) c.key = key + 1 c }
    head.link = Cell(5)
    var cell = head var point = origin var n = 0
    function start() { letter = "m" var i = 0 while (i < 3) { while (i < 3) { arraySet(marks, i, 9) arraySet(counts, i, 900) i = i + 1 } } }
    start()
"#;

/// What each `$name` can stand for. The first alternative of each leads to an end.
const RULES: &[(&str, &[&str])] = &[
    (
        "$top",
        &[
            "{ function act() { $locals $statement $statement $statement } act() act() }",
            "{ function act(cell, point) { var n = 2 $statement $statement $integer } println(act($cell, $point)) }",
            "{ $locals var i = 0 while (i < 3) { $statement $statement i = i + 1 } }",
            "{ function walk(cell) { var near = head var n = 1 var k = 0 while (k < 3) { $quiet $quiet k = k + 1 } $near } println(walk($cell).key, head.key) }",
            "{ $locals var near = spare var k = 0 while (k < 3) { $quiet $quiet $quiet k = k + 1 } println(n, cell.key) }",
            "{ function total() { $locals var sum = 0 times(2, function (i) { times(2, function (j) { sum = sum + i + $integer $statement }) }) sum } println(total()) }",
            "{ function count(limit) { $locals var i = 0 while (i < limit) { i = i + 5 $oddity } i } println(count($text)) }",
        ],
    ),
    ("$locals", &["var cell = head var point = origin var n = 1"]),
    (
        "$statement",
        &[
            "println($integer)",
            "println($integer, \" \", $integer)",
            "println($text, $letter)",
            "println($cell.key, $cell.key, $integer, $cell.key)",
            "if ($truth) { $statement } else { $statement }",
            "if ($cell) { $statement $statement }",
            "if (cell) { println(cell.key) spare = cell }",
            "{ var k = 0 while (k < 2 & $truth) { $statement k = k + 1 } }",
            "n = $index",
            "cell = $cell",
            "point = $point",
            "head = Cell($integer)",
            "spare = $cell",
            "origin = $point",
            "$cell.link = $cell",
            "$cell.key = $integer",
            "$cell.label = $text",
            "letter = $letter",
            "shape = $shape",
            "arraySet(arrayGet(rows, $index), $index, $integer)",
            "arraySet(numbers.items, $index, $integer)",
            "arraySet(marks, $index, $index)",
            "arraySet(counts, 255 + $index, $integer)",
            "$oddity",
            "println(arrayGet(marks, $index), arrayGet(counts, 255 + $index))",
            "numbers.add($integer)",
            "cells.add($cell)",
            "shapes.add($shape)",
            "words.add($text)",
        ],
    ),
    // These allocate nothing, and often drop the last reference to what they go on to use.
    (
        "$quiet",
        &[
            "n = $near.key",
            "near = $near",
            "cell = $near",
            "spare = $near",
            "$near.link = $near",
            "{ var next = $near.link $near.cut() if (next) { n = n + next.key near = next } }",
            "{ var old = head head = $near spare = 0 n = old.key + stringLength(old.label) }",
            "{ var item = cells.at(0) arraySet(cells.items, 0, $near) if (item) { n = item.key } }",
            "{ var row = arrayGet(rows, 0) arraySet(rows, 0, arrayGet(rows, 2)) n = arrayGet(row, 1) }",
            "if ($near == $near) { $quiet } else { $quiet }",
            "if ($near.label < arrayGet(lines, 1)) { $quiet }",
            "n = shape.area() + fresh(n).key",
        ],
    ),
    ("$near", &["head", "cell", "head", "near", "head.link", "last($near, 2)", "same($near)", "$near.next()"]),
    (
        "$oddity",
        &[
            "println($truth, $truth)",
            "if (n == 1) { arraySet(marks, $index, $text) }",
            "arraySet(marks, $index, 255)",
            "if (n == 1) { arraySet(counts, 255 + $index, $text) }",
            "arraySet(counts, 256, 0 - 2147483647 - 1)",
            "if (n == 0) { arrayDelete(rows) rows = table(7) }",
        ],
    ),
    ("$index", &["1", "0", "2", "n", "$change", "same(n)"]),
    ("$change", &["shift()", "regrow()", "rerow()", "retext()", "numbers.renew()", "(n = 0)", "(!head.cut())"]),
    (
        "$integer",
        &[
            "7",
            "n",
            "300",
            "$change",
            "head.key",
            "$cell.key",
            "$point.x",
            "$shape.area()",
            "$integer + $integer",
            "arrayGet(arrayGet(rows, $index), $index)",
            "arrayGet(numbers.items, $index)",
            "numbers.at($index)",
            "stringLength($text)",
            "Holder($integer).get()",
            "($truth)",
            "0 + word",
            "modulo($integer, 7)",
            "keyOr($cell, $integer)",
        ],
    ),
    (
        "$truth",
        &[
            "n",
            "$integer < $integer",
            "$cell == $cell",
            "!$cell",
            "$letter == $letter",
            "$letter < $letter",
            "$text != $letter",
            "$text >= $text",
            "cell & cell.link",
            "$cell != 0",
            "n < word",
        ],
    ),
    (
        "$cell",
        &[
            "head",
            "head",
            "cell",
            "spare",
            "head.link",
            "cell.link",
            "$cell.next()",
            "cells.at($index)",
            "same($cell)",
            "Cell($integer)",
            "fresh($integer)",
            "Holder($cell).get()",
        ],
    ),
    ("$point", &["origin", "point", "Point($integer, 2)", "$point.moved($integer)", "same($point)"]),
    ("$shape", &["shape", "$point", "Disc($integer)", "shapes.at($index)", "shapes.add($point)", "same($shape)"]),
    (
        "$text",
        &[
            "text",
            "\"12\"",
            "\"é\"",
            "word",
            "arrayGet(lines, $index)",
            "words.at($index)",
            "$cell.label",
            "(\"\" + $integer)",
        ],
    ),
    (
        "$letter",
        &[
            "letter",
            "\"a\"",
            "\"0\"",
            "getStringCharacter(text, $index)",
            "getStringCharacter(arrayGet(lines, $index), $index)",
        ],
    ),
];

pub fn prelude() -> Vec<Node> {
    parse::statements(parse::tokens(PRELUDE))
}

pub fn statement(rng: &mut Rng) -> Vec<Node> {
    parse::statements(expand("$top", 5, rng))
}

fn expand(token: &'static str, depth: u8, rng: &mut Rng) -> Vec<&'static str> {
    let Some((_, alternatives)) = RULES.iter().find(|(name, _)| *name == token) else { return vec![token] };
    let chosen = alternatives[if depth == 0 { 0 } else { rng.usize(..alternatives.len()) }];
    parse::tokens(chosen).into_iter().flat_map(|part| expand(part, depth.saturating_sub(1), rng)).collect()
}
