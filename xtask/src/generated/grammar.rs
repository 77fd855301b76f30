//! The C that programs are made of, as data.
//!
//! `$name` stands for one of that rule's alternatives, chosen by weight. `$x`, `$y` and `$z` are
//! the current loop's counter, its limit and a third integer, and `$any` is any integer in scope.
//! Most loops start as one that ends, and get a twist that may or may not spoil that: only a loop
//! that is nearly right draws a wrong answer.

pub const TYPES: [(u32, &str); 8] = [
    (8, "int"),
    (5, "unsigned"),
    (3, "unsigned char"),
    (2, "signed char"),
    (1, "short"),
    (1, "unsigned short"),
    (2, "long"),
    (2, "unsigned long"),
];

/// What precedes a loop, its test, and its step. The loops over pointers come last.
#[rustfmt::skip]
pub const SHAPES: &[(u32, [&str; 3])] = &[
    (22, ["$x = $start;", "$x $below $limit", "$up"]),
    (10, ["$x = $limit;", "$x $above $start", "$down"]),
    (5, ["$x = $start;", "$view $below $limit", "$up"]),
    (3, ["$x = $limit;", "$view $above $start", "$down"]),
    (4, ["$x = $start;", "$x != $limit", "$up"]),
    (3, ["$x = $limit;", "$x != $start", "$down"]),
    (2, ["$x = $start; $y = $x + $stride * $small;", "$x != $y", "$x += $stride;"]),
    (2, ["$x = $y & $mask;", "$x", "$x -= $stride;"]),
    (3, ["$x = $limit;", "$x-- $positive", ""]),
    (2, ["$x = $limit;", "--$x $positive", ""]),
    (2, ["$x = $start;", "($x & $mask) != $small", "$up"]),
    (1, ["$x = $limit;", "$x % $stride", "$down"]),
    (1, ["$x = $start;", "$x <= $y * $stride + $bit", "$up"]),
    (1, ["$x = $start;", "$x $below $limit", "$x += $first << ($z & $mask & 31);"]),
    (2, ["$x = $start;", "$x++ $below $limit", ""]),
    (2, ["$x = $start;", "($x += $stride) $below $limit", ""]),
    (6, ["$x = $limit;", "$x $positive", "$shrink"]),
    (4, ["$x = $first;", "$x $below $limit", "$grow"]),
    (1, ["$x = $first;", "$x", "$grow"]),
    (2, ["$x = $limit;", "$x >= $stride", "$x -= $stride;"]),
    (2, ["$x = $limit;", "$x $positive", "$x -= $x < $z ? $x : $z;"]),
    (2, ["$x = $start;", "$x $below $y", "if ($condition) $x += $stride; else $y -= $stride;"]),
    (2, ["$x = $start;", "$x $below $y", "$x++; $y--;"]),
    (1, ["$x = $start;", "$x != $y", "if ($x < $y) $up else $y++;"]),
    (3, ["$x = $start;", "$x $below $y", "$z = $middle; if ($condition) $x = $z $nudge; else $y = $z - $bit;"]),
    (2, ["$x = $limit;", "$y $positive", "$z = $x % $y; $x = $y; $y = $z;"]),
    (1, ["$x = $limit;", "$x != $y && $x > 0 && $y $positive", "if ($x > $y) $x -= $y; else $y -= $x;"]),
    (4, ["$x = $limit;", "$x $positive && $y $positive", "if ($condition) { $down $y = $reset; } else $y--;"]),
    (2, ["$x = $limit;", "$x $positive", "if ($y $positive) $y--; else { $down $y = $reset; }"]),
    (2, ["$x = $start;", "$x $below $y", "if ($z $below $limit) $z++; else { $z = $start; $up }"]),
    (2, ["$x = $limit;", "$x $positive || $y $positive", "if ($x $positive) $down else $y--;"]),
    (3, ["$x = $limit;", "$x $positive", "$x += $y; $y -= $stride;"]),
    (1, ["$x = $limit;", "$x $positive", "$x += $y; $y += $z; $z--;"]),
    (1, ["$x = $limit;", "$x $positive", "$x = $factor * $x + $constant;"]),
    (1, ["$x = $limit;", "$x + $y $positive", "$z = $x; $x = $y - $bit; $y = $z;"]),
    (1, ["$x = $limit;", "$x", "if ($x > 0) $down else $up"]),
    (1, ["$x = $start;", "$x * $x $below $limit", "$up"]),
    (2, ["$x = $start;", "$x != $y", "$x = ($x + $stride) $wrap;"]),
    (2, ["$x = $start;", "table[$x] != $small", "$up"]),
    (1, ["$x = $start;", "nondet()", "table[$x] = 0; $up"]),
    (2, ["$x = $start;", "$x $below $limit && $condition", "$up"]),
    (1, ["$x = $start;", "$x $below $limit || $condition", "$up"]),
    (3, ["", "$condition", "$assignment"]),
    (3, ["s = p;", "s $reaches e", "s = MOVE(s, $stride);"]),
    (2, ["s = MOVE(p, $limit);", "p $reaches s", "p = MOVE(p, $stride);"]),
    (2, ["s = e;", "s $above p", "s = MOVE(s, -$stride); AT(s, 0) = $atom;"]),
    (1, ["", "p $reaches e", "p = MOVE(p, 1); e = MOVE(e, -$bit);"]),
    (1, ["s = p;", "e - s >= $stride", "s = MOVE(s, $stride);"]),
    (2, ["s = p;", "AT(s, 0)", "s = MOVE(s, $advance);"]),
    (2, ["$x = $start;", "AT(p, $x) $positive", "$up"]),
    (1, ["$x = $start;", "$x $below e - p", "AT(p, $x) = $atom; $up"]),
    (1, ["$x = $start;", "$x $below AT(p, $bit)", "AT(e, -1) = $any; $up"]),
    (2, ["$x = $start;", "$x $below LENGTH(p)", "$up if ($condition) AT(p, $any) = $atom;"]),
    (1, ["s = MOVE(p, LENGTH(p));", "s $above p", "s = MOVE(s, -$stride);"]),
];
pub const POINTER_SHAPES: usize = 11;

/// For programs without twists, whose nests and sequences are proven, so that sums are tested.
#[rustfmt::skip]
pub const PLAIN_SHAPES: &[(u32, [&str; 3])] = &[
    (8, ["$x = $affine;", "$x $below $affine", "$x += $step;"]),
    (6, ["$x = $bit;", "$x $below $affine", "$x++;"]),
    (4, ["$x = $affine;", "$x $above $affine", "$x -= $step;"]),
    (2, ["", "$x $above $bit", "$x--;"]),
    (2, ["$x = $affine;", "$x > $bit", "$x /= 2;"]),
    (2, ["$x = 1;", "$x $below $affine", "$x *= 2;"]),
    (2, ["$x = $affine;", "$x > 0", "if ($y > 0 && nondet()) $y--; else { $x--; $y = $affine; }"]),
    (1, ["$x = $affine;", "$x > 0", "$x += $y; $y--;"]),
];

#[rustfmt::skip]
pub fn alternatives(rule: &str) -> &'static [(u32, &'static str)] {
    match rule {
        "type" => &TYPES,
        "bit" => &[(3, "1"), (1, "0")],
        "small" => &[(1, "0"), (2, "1"), (2, "2"), (1, "3"), (1, "4"), (1, "5"), (1, "7"), (1, "8"), (1, "10")],
        "edge" => &[
            (2, "100"), (2, "127"), (2, "128"), (2, "254"), (3, "255"), (2, "256"), (1, "300"), (1, "(-128)"),
            (1, "32767"), (1, "65535"), (1, "2147483647"), (1, "2147483648u"), (1, "4294967295u"),
            (1, "4294967290u"), (1, "(-2147483647 - 1)"), (1, "(-1ul)"), (1, "4294967296"),
        ],
        "constant" => &[(8, "$small"), (2, "(-$small)"), (1, "$small##u"), (1, "16"), (1, "33"), (3, "$edge")],
        "mask" => &[(1, "1"), (2, "3"), (3, "7"), (1, "15"), (1, "255"), (1, "6"), (2, "~1"), (2, "~3"), (1, "~7u")],
        "divisor" => &[(5, "2"), (2, "3"), (1, "4"), (1, "8"), (2, "10"), (1, "(-2)"), (1, "1"), (1, "2u"), (1, "$z")],
        "factor" => &[(3, "2"), (1, "3"), (2, "-1"), (2, "-2"), (1, "1"), (1, "0")],
        "shift" => &[(6, "1"), (2, "2"), (1, "4"), (1, "7"), (1, "8"), (1, "31"), (1, "($z & 3)")],
        "wrap" => &[(1, "& $mask"), (1, "% $divisor"), (1, "% $small")],
        "below" => &[(5, "<"), (2, "<=")],
        "above" => &[(5, ">"), (2, ">=")],
        "reaches" => &[(4, "<"), (1, "<="), (3, "!=")],
        "compare" => &[(3, "<"), (1, "<="), (3, ">"), (1, ">="), (2, "=="), (2, "!=")],
        "positive" => &[(8, "> 0"), (2, ">= 0"), (3, "!= 0"), (2, "> 1"), (1, "> $constant")],
        "nudge" => &[(3, "+ 1"), (1, "")],
        "middle" => &[(3, "($x + $y) / 2"), (2, "$x + ($y - $x) / 2"), (1, "($x + $y + 1) / 2"), (1, "($x + $y) >> 1")],
        "atom" => &[(5, "$any"), (3, "$constant")],
        "step" => &[(4, "1"), (2, "2"), (1, "3"), (1, "7")],
        "affine" => &[
            (6, "$y"), (2, "$z"), (2, "$small"), (2, "$y + $small"), (2, "$y - $small"), (2, "$y - $z"), (1, "$y + $z"),
            (1, "2 * $y"), (1, "$y / 2"), (1, "$y * $z"), (1, "-$y"),
        ],
        "update" => &[
            (3, "$y -= $small;"), (2, "$y += $small;"), (1, "$y /= 2;"), (1, "$y = -$y;"), (2, "$z = $y; $y = $atom;"),
            (2, "$y = $z; $z = $atom;"), (1, "$y = $z; disturb();"), (1, "$y = $outside;"), (1, "$y = $call;"),
            (1, "if ($condition) $y = $z;"),
        ],
        "growth" => &[(3, "$any++;"), (2, "$any--;"), (2, "$any += $any;"), (1, "$any = $affine;"), (1, "$any = $call;")],
        "start" => &[(8, "0"), (2, "1"), (4, "$z"), (2, "$x"), (2, "$constant"), (1, "$y - $small"), (1, "$z + 1"), (1, "$term")],
        "first" => &[(5, "1"), (1, "0"), (1, "2"), (2, "$z"), (1, "$constant")],
        "limit" => &[
            (20, "$y"), (7, "$constant"), (2, "$y - $small"), (2, "$y + $small"), (2, "($type)$y"), (1, "$y + $z"),
            (1, "$y - $z"), (1, "$y / $divisor"), (1, "$y % $divisor"), (1, "($y & $mask)"), (1, "($y >> $shift)"),
            (1, "($y << $shift)"), (1, "$y * $z"), (1, "$factor * $y"), (1, "($y < $z ? $y : $z)"), (1, "$term"),
            (1, "$outside"), (1, "$call"),
        ],
        "view" => &[
            (4, "($type)$x"), (3, "$x + $small"), (2, "$x - $small"), (1, "$x + $z"), (2, "$factor * $x"),
            (1, "$x / $divisor"), (1, "($x >> $shift)"), (1, "($x << $shift)"), (1, "($x & $mask)"),
            (1, "($x | $small)"), (1, "($x ^ $small)"), (1, "$x - $y"),
        ],
        "stride" => &[(8, "1"), (5, "2"), (2, "3"), (2, "4"), (1, "16"), (1, "$edge"), (3, "$z")],
        "advance" => &[
            (8, "$stride"), (1, "strides[$any & 3]"), (1, "offsets[$any & 3]"), (1, "(1 + ($any & $mask))"),
            (1, "(1 + $any % $divisor)"), (1, "($condition ? $bit : 2)"), (1, "($condition)"), (1, "$call"),
        ],
        "up" => &[
            (14, "$x++;"), (9, "$x += $advance;"), (1, "$x = ($type)($x + $stride);"), (1, "$x = ($x | $small) + 1;"),
            (1, "$x = ($x + $stride) & $mask;"), (1, "$x -= -1u;"), (1, "$x = -~$x;"), (1, "$x += $x & -$x;"),
            (1, "{ $type sum; if (__builtin_add_overflow($x, $stride, &sum)) return 0; $x = sum; }"),
        ],
        "down" => &[
            (12, "$x--;"), (8, "$x -= $advance;"), (1, "$x = ($type)($x - $stride);"), (1, "$x = ($x - 1) & $mask;"),
            (1, "$x += $edge;"), (1, "$x = ~-$x;"),
        ],
        "shrink" => &[
            (5, "$x >>= $shift;"), (5, "$x /= $divisor;"), (2, "$x &= $x - 1;"), (1, "$x = ($x + $bit) / 2;"),
            (1, "$x = ($x - 1) / 2;"), (1, "$x -= $x / $divisor;"), (1, "$x -= $x & -$x;"), (1, "$x %= $z;"),
            (1, "$x = ($type)$x >> $shift;"), (1, "$x = $x / $divisor + $small;"), (1, "$x = $x * 2 / 3;"),
        ],
        "grow" => &[
            (4, "$x *= 2;"), (4, "$x <<= $shift;"), (1, "$x *= $z;"), (1, "$x += $x;"), (1, "$x *= $x;"),
            (2, "$x = $factor * $x + $small;"), (1, "$x += $x / 2;"),
        ],
        "reset" => &[(2, "$z"), (2, "$x"), (1, "$y + $atom"), (1, "2 * $y"), (1, "$constant"), (1, "$outside")],
        "outside" => &[(4, "nondet()"), (1, "PORT"), (1, "($type)nondet()"), (1, "table[$any & 7]")],
        "term" => &[
            (4, "$atom"), (3, "($any + $atom)"), (3, "($any - $atom)"), (1, "($any * $atom)"), (1, "(-$any)"),
            (1, "(~$any)"), (1, "($any / $divisor)"), (1, "($any % $divisor)"), (1, "($any & $mask)"),
            (1, "($any & $any)"), (1, "($any | $atom)"), (1, "($any ^ $atom)"), (1, "($any >> $shift)"),
            (1, "($any << $shift)"), (2, "($type)$any"), (1, "(!$any)"), (1, "($any $compare $atom ? $atom : $atom)"),
            (1, "$outside"), (1, "$builtin"),
        ],
        "builtin" => &[
            (2, "__builtin_elementwise_min((int)$any, (int)$atom)"),
            (2, "__builtin_elementwise_max((unsigned)$any, (unsigned)$atom)"),
            (1, "__builtin_elementwise_sub_sat((unsigned)$any, (unsigned)$atom)"),
            (2, "__builtin_abs((int)$any | 1)"), (1, "__builtin_popcount($any)"), (1, "__builtin_clz($any | 1)"),
        ],
        "condition" => &[
            (4, "nondet()"), (3, "$x $compare $atom"), (4, "$any $compare $atom"), (1, "$term $compare $term"),
            (1, "($any & 1)"), (1, "$x % $divisor == $bit"), (1, "($any $compare $atom && $any $compare $atom)"),
            (1, "($any $compare $atom || nondet())"),
        ],
        "assignment" => &[(3, "$any = $term;"), (2, "$any += $atom;"), (1, "$any++;"), (1, "$any--;"), (1, "$any = $call;")],
        "twist" => &[
            (2, "$x--;"), (2, "$x++;"), (2, "$y++;"), (2, "$y--;"), (1, "$x = $start;"), (1, "$x = $y;"),
            (1, "$y = $reset;"), (1, "$z--;"), (1, "$z++;"), (1, "$z += $x;"), (1, "$z *= 2;"), (1, "$z = -$z;"),
            (1, "$x = ($type)$x;"), (1, "$x ^= 1;"), (1, "$x &= $mask;"), (2, "*q = $atom;"), (1, "g = $atom;"),
            (1, "table[$x & 7] = $atom;"), (1, "__builtin_memset(q, $bit, $bit);"), (3, "disturb();"), (3, "$call;"),
            (1, "hook($atom);"), (1, "__builtin_memcpy(table + 1, &g, sizeof g);"), (5, "$assignment"),
        ],
        "precondition" => &[
            (3, "if ($any $below 0) return 0;"), (3, "if ($any > $constant) return 0;"),
            (2, "if ($any $compare $any) return 0;"), (1, "if ($any % $divisor) return 0;"), (1, "$any &= $mask;"),
            (1, "if ($y > $constant) $y = $constant;"), (1, "if ($z < 1) $z = 1;"),
            (1, "if ($y $compare $constant) __builtin_unreachable();"), (4, "$assignment"),
        ],
        "result" => &[(2, "a - $bit"), (2, "a + $bit"), (2, "a < b ? a : b"), (1, "a / 2"), (1, "--*q"), (1, "level--"), (3, "$term")],
        "descent" => &[(6, "a - 1"), (2, "a - $stride"), (2, "a / 2"), (1, "a"), (1, "b"), (1, "a + 1")],
        "base" => &[(5, "a <= 0"), (2, "a == 0"), (2, "a < 2"), (1, "a >= b"), (1, "--*q < 0"), (1, "$condition")],
        _ => unreachable!("the grammar has no rule `{rule}`"),
    }
}
