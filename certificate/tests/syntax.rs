//! The reader: what it accepts, how it groups, and what it says about bad input.

use setcert_certificate::syntax::*;

/// The tree with every operator written as a call.
fn shape(ast: &Ast) -> String {
    let all = |parts: &[Ast]| parts.iter().map(shape).collect::<Vec<_>>().join(",");
    let rest =
        |tail: &Option<Box<Ast>>| tail.as_ref().map_or(String::new(), |t| format!("|{}", shape(t)));
    match &ast.kind {
        Kind::Compound(name, parts) if parts.is_empty() => name.clone(),
        Kind::Compound(name, parts) => format!("{name}({})", all(parts)),
        Kind::And(parts) => format!("AND({})", all(parts)),
        Kind::Or(parts) => format!("OR({})", all(parts)),
        Kind::List(parts, tail) => format!("[{}{}]", all(parts), rest(tail)),
        Kind::Set(parts, tail) => format!("{{{}{}}}", all(parts), rest(tail)),
        Kind::Comprehension(variable, goal) => format!("ALL({},{})", shape(variable), shape(goal)),
        _ => ast.to_string(),
    }
}

fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn terms_group_by_priority_and_print_back() {
    for (text, expected) in [
        ("?- a & b & c or d implies e.", "implies(OR(AND(a,b,c),d),e)"),
        ("a & (b or c) & (d & e)", "AND(a,OR(b,c),AND(d,e))"),
        ("X is 1-2-3*4 mod -5", "is(X,-(-(1,2),mod(*(3,4),-5)))"),
        ("X=-1 & Y is - 1 - (2 - -X)", "AND(=(X,-1),is(Y,-(-(1),-(2,-(X)))))"),
        ("S with a with b = {a,b/S}", "=({b,a|S},{a,b|S})"),
        ("'&'(a,or(b,with(S,c)))", "AND(a,OR(b,{c|S}))"),
        ("neg(A) & neg X in S & naf p!", "AND(neg(A),neg(in(X,S)),naf(!(p)))"),
        ("foreach(X in A, p or q)", "foreach(in(X,A),OR(p,q))"),
        ("{X : X in A & p} = {t:a}", "=(ALL(X,AND(in(X,A),p)),{:(t,a)})"),
        ("{(X:a)+1, t: -1, t: -X}", "{+(:(X,a),1),:(t,-1),:(t,-(X))}"),
        ("[[],{},a|T]", "[[],{},a|T]"),
        ("f(in,neg,+,mod) = neq(neg,-)", "=(f(in,neg,+,mod),neq(neg,-))"),
        ("i >> op(A:1) >> 3:op", ">>(i,>>(op(:(A,1)),:(3,op)))"),
        ("Ñ\u{a0}= /* c */ año % d", "=(Ñ,año)"),
        (r#"'it''s\x41\\101\\u00e9\n' = "a\"b""#, "=(it'sAAé\n,\"a\\\"b\")"),
        ("[0'a,0'\\n,0''',0x1f,0o17,0b11,16'ff,1_000,`ab`]", "[97,10,39,31,15,3,255,1000,[97,98]]"),
        ("\"a \\c\n  b\nc\"", "\"a b\\nc\""),
        ("X is 2**3 // 4 rem 5 + 2^3^2 / +1", "is(X,+(rem(//(**(2,3),4),5),/(^(2,^(3,2)),+(1))))"),
        ("f((a,b;c->d), a \\== b)", "f(;(,(a,b),->(c,d)),\\==(a,b))"),
        ("{a \\ S} = {(a/S)}", "=({a|S},{a|S})"),
        ("{[a/b],'/'(a,b)}", "{[/(a,b)],/(a,b)}"),
        ("prolog_call(a \\/ 1.5 => (b)) & c", "AND(prolog_call(_),c)"),
        ("not(given) = rule", "=(not(given),rule)"),
        ("\u{feff}a\u{200b}= % c\rb", "=(a,b)"),
        ("0xor 1", "xor(0,1)"),
        ("'a\\\nb\\U0001F600'", "ab😀"),
        ("f('&'(a),or(a,b,c),with,prolog_call)", "f(&(a),or(a,b,c),with,prolog_call)"),
        ("neg = - - a", "=(neg,-(-(a)))"),
        ("neg in(a,b)", "neg(in(a,b))"),
        (
            "f(/,[a/b],(c/d)) = {f(a/b),[c/d],{X : a/b},(a - b)}",
            "=(f(/,[/(a,b)],/(c,d)),{f(/(a,b)),[/(c,d)],ALL(X,/(a,b)),-(a,b)})",
        ),
        ("{prolog_call(a/b)}", "{prolog_call(/(a,b))}"),
    ] {
        let ast = parse_term(text, 0).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        assert_eq!(shape(&ast), expected, "{text}");
        assert_eq!(shape(&parse_term(&ast.to_string(), 0).unwrap()), expected, "{ast}");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, start, cause) in [
        ("p :- a, b.", 6, "found `,`"),
        ("p(1.5).", 2, "floating-point"),
        ("p(1r3).", 2, "rational"),
        ("?- X != Y.", 5, "`!=` is not an operator"),
        ("?- a \\/ b.", 5, "is not an operator"),
        ("?- a ; b.", 5, "found `;`"),
        ("?- a & & b.", 7, "expected a term"),
        ("?- 1 < X < 3.", 9, "found `<`"),
        ("p. /* q.", 3, "no `*/`"),
        ("p('a).\nq(b).", 2, "no closing '"),
        ("p('\\q').", 2, "escape"),
        ("p([a}).", 4, "`|` or `]`"),
        ("p(a)\n", 4, "full stop"),
        ("p(\u{1b}).", 2, "U+001B"),
        ("p :- prolog_call((a).", 21, "expected `)`"),
        ("p([a! / b]).", 6, "found `/`"),
        ("p({/}).", 3, "expected a term"),
        ("p(:-).", 2, "expected a term"),
        ("p({a b}).", 5, "`/` or `}`"),
        ("p((rule a)).", 8, "found `a`"),
        ("p(not a).", 6, "found `a`"),
        ("p((a as b)).", 5, "found `as`"),
        ("p((a given b)).", 5, "found `given`"),
        ("p((a <=> b)).", 5, "found `<=>`"),
    ] {
        let error = parse_items(text, 0).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {}", error.message);
        assert_eq!(error.span.start, start, "{text}");
    }
}

#[test]
fn quoting_round_trips_and_hides_control_characters() {
    for text in ["", "a", "A", "neg", "a b", "'\"\\", "\u{1b}[0m\r\n\u{0}1", "é", "[]", "\u{202e}"]
    {
        let (atom, string) = (quote_atom(text), quote_string(text));
        assert_eq!(parse_term(&atom, 0).unwrap().kind, Kind::Compound(text.into(), vec![]));
        assert_eq!(parse_term(&string, 0).unwrap().kind, Kind::Str(text.into()));
        assert!(!atom.contains(char::is_control) && !string.contains('\u{202e}'));
    }
}

#[test]
fn the_table_has_operators_of_its_own() {
    let row = "rule r given set(S) :: not X in S <=> a & b.";
    let expected = "rule(::(given(r,set(S)),<=>(not(in(X,S)),AND(a,b))))";
    assert_eq!(shape(&parse_table(row).unwrap()[0]), expected);
    assert!(parse_items(row, 0).is_err());
}

#[test]
fn length_is_free_but_depth_is_limited() {
    on_large_stack(|| {
        for long in [
            "a & ".repeat(20_000) + "a",
            "S".to_string() + &" with a".repeat(20_000),
            format!("{{{}a}}", "a,".repeat(100_000)),
            "f(".repeat(MAX_DEPTH - 1) + "a" + &")".repeat(MAX_DEPTH - 1),
            format!("[{}a|T]", "a,".repeat(MAX_DEPTH - 2)),
        ] {
            assert!(parse_term(&parse_term(&long, 0).unwrap().to_string(), 0).is_ok());
        }
        for deep in [
            "{".repeat(500_000),
            "1+".repeat(20_000) + "1",
            "neg ".repeat(20_000) + "a",
            format!("[{}a]", "a,".repeat(MAX_DEPTH)),
            format!("[{0}a|[{0}a]]", "a,".repeat(6_000)),
        ] {
            assert!(parse_term(&deep, 0).unwrap_err().message.contains("too deeply"));
        }
        assert!(parse_term(&"9".repeat(100_001), 0).unwrap_err().message.contains("digits"));
    });
}

#[test]
fn common_encodings_are_decoded() {
    let text = "p('é€').\r\nq.\r";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        text.into(),
        [b"\xef\xbb\xbf", text.as_bytes()].concat(),
        [b"\xff\xfe", &little[..]].concat(),
        [b"\xfe\xff", &big[..]].concat(),
        little,
        big,
        b"p('\xe9\x80').\r\nq.\r".to_vec(),
    ] {
        assert_eq!(decode(&bytes).unwrap(), "p('é€').\nq.\n");
    }
    assert!(decode(b"\xff\xfea").is_err());
}

#[test]
fn an_error_covers_its_whole_token_and_a_goal_has_nothing_after_it() {
    for (text, end) in [("1.25", 4), ("§", 2), ("a b", 3)] {
        assert_eq!(parse_term(text, 0).unwrap_err().span.end, end, "{text}");
    }
    assert!(parse_term(&(" ".repeat(60_000) + "1"), 0).is_ok());
}

#[test]
fn a_tree_prints_with_no_more_quotes_brackets_or_spaces_than_it_needs() {
    for text in ["f('neg',neg(a),t:a)", "[X:a,{a,X:a},{a + b},{(X:a)},{t:a}]"] {
        assert_eq!(parse_term(text, 0).unwrap().to_string(), text);
    }
}

#[test]
fn a_walk_visits_every_part() {
    let (tree, mut names) = (parse_term("f([A|B],{C / D},{E : F & G})", 0).unwrap(), String::new());
    tree.walk(&mut |part| names.extend(part.as_variable()));
    assert_eq!(names, "ABCDEFG");
}
