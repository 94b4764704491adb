//! The forms in which real DIMACS files come, and the ones that are refused.

use std::io::Write;

use super::run;

const CLEAN: &str = "p min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1.5\na 2 3 0 inf 1\na 1 3 0 9 5\n";

#[test]
fn every_form_of_a_file_gives_the_same_answer() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(to_bytes).collect()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    gzip.write_all(CLEAN.as_bytes()).unwrap();
    let texts = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "   ").replace('\n', "  \n\n "),
        CLEAN.replace('\n', "\nc note\n# note\nc\ncomment\n"),
        CLEAN.replace('\n', " # note\n"),
        CLEAN.replace('\n', " c note\n"),
        CLEAN.trim_end().to_owned(),
        CLEAN.to_uppercase(),
        CLEAN.replace("1.5", "3/2").replace(" 9 ", " +0.9E1 ").replace("inf", "Infinity"),
        CLEAN.replace("n 3 -4\n", "") + "n 3 -4.0\n\x1a",
        format!("\u{feff}{CLEAN}"),
    ];
    let others = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        gzip.finish().unwrap(),
        [b"c caf\xe9\n", CLEAN.as_bytes()].concat(),
    ];
    let expected = run(&["solve", "-"], CLEAN).out;
    assert!(expected.ends_with("s 12.5\nf 1 2 3\nf 2 3 3\nf 1 3 1\n"));
    for form in texts.map(String::into_bytes).into_iter().chain(others) {
        let ran = run(&["solve", "-"], &form);
        assert_eq!(
            (ran.out, ran.err),
            (expected.clone(), String::new()),
            "{:?}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn line_ends_count_once_wherever_the_buffer_ends() {
    for padding in 0..4 {
        let file = format!("c{}\r\n{}x\r\n", " ".repeat(padding), "c\r\n".repeat(50_000));
        assert!(run(&["solve", "-"], file).err.contains("line 50002: unknown line"));
    }
}

#[test]
fn ids_from_zero_are_answered_in_kind() {
    let ran = run(&["solve", "-"], "p min 2 1\nn 1 -2\nn 0 2\na 0 1 0 5 3\n");
    assert!(ran.out.ends_with("s 6\nf 0 1 2\n"), "{}", ran.out);
}

#[test]
fn negative_capacities_are_unlimited_with_one_warning() {
    let ran = run(&["solve", "-"], "p min 3 2\nn 1 7\nn 3 -7\na 1 2 0 -1 1\na 2 3 0 -5 1\n");
    assert!(ran.code == 0 && ran.out.contains("s 14\n"));
    assert!(ran.err.starts_with("warning: line 4") && ran.err.lines().count() == 1, "{}", ran.err);
}

#[test]
fn a_bad_file_gets_its_line_and_the_cause() {
    let long_line = format!("p min 1 0\nc{}\n", "x".repeat(2 << 20));
    let long_number = format!("p min 1 0\nn 1 {}\n", "9".repeat(10_001));
    for (file, line, cause) in [
        ("", 1, "missing `p` line"),
        ("c\na 1 2 0 1 1\n", 2, "missing `p` line"),
        ("p min 2 2\na 1 2 0 1 1\n", 1, "declares 2 arcs, but the file has 1"),
        ("p min 2 0\n\na 1 2 0 1 1\n", 3, "more arcs than the 0"),
        ("p min 2 0\np min 2 0\n", 2, "second `p` line"),
        ("p tsp 2 0\n", 1, "`tsp` is none of"),
        ("p min -2 0\n", 1, "not a whole number"),
        ("p min 2 0\nx 1\n", 2, "unknown line `x`"),
        ("p min 2 0\n\x1b[31m\n", 2, "unknown line `\\u{1b}"),
        ("p min 2 1\na 1 2 0 1\n", 2, "wrong number of fields"),
        ("p min 2 1\na 1 2 0 1 1 1\n", 2, "wrong number of fields"),
        ("p min 2 1\na 1 3 0 1 1\n", 2, "node id 3 is out of range"),
        ("p min 0 0\nn 0 0\n", 2, "out of range"),
        ("p min 2 1\nn 2 0\na 0 1 0 1 1\n", 3, "line 3 has 0 and line 2 has 2"),
        ("p min 2 1\na 1 2 3 2 1\n", 2, "below the lower bound"),
        ("p min 2 1\na 1 2 1 -1 1\n", 2, "below the lower bound"),
        ("p min 2 1\na 1 2 0 1 inf\n", 2, "cost `inf` is not a number"),
        ("p min 2 1\na 1 2 0 1 1,5\n", 2, "cost `1,5` is not a number"),
        ("p min 2 1\na 1 2 0 1/0 1\n", 2, "divides by zero"),
        ("p min 2 1\na 1 2 0 1e999999999999999999999 1\n", 2, "exponent"),
        ("p min 2 0\nn 1 1\nn 1 -1\n", 3, "already has a supply, on line 2"),
        ("p min 99999999999 0\n", 1, "above the limit"),
        ("p min 200000000 0\n", 1, "no line mentions"),
        ("p min 2 1000000000\n", 1, "but the file has 0"),
        ("p\0 \0m\0i\0n\0", 1, "UTF-16"),
        (&long_line, 2, "longer than"),
        (&long_number, 2, "more than 10000 digits"),
    ] {
        let ran = run(&["solve", "-"], file);
        let right = ran.err.contains(&format!("line {line}: "))
            && ran.err.contains(cause)
            && ran.err.len() < 300;
        assert!(ran.code == 2 && ran.out.is_empty() && right, "{cause}: {}", ran.err);
    }
}

#[test]
fn numbers_are_read_and_written_exactly() {
    for (text, written) in [
        ("-0", "0"),
        (".5", "0.5"),
        ("5.", "5"),
        ("-1.13E-4", "-0.000113"),
        ("100/18", "50/9"),
        ("-3/4", "-0.75"),
        ("1/-3", "-1/3"),
        ("2.5e+20", "250000000000000000000"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("9223372036854775808", "9223372036854775808"),
    ] {
        assert_eq!(text.parse::<clusterflow::Number>().unwrap().to_string(), written);
    }
    for text in ["", ".", "-", "1e", "e5", "1_000", "0x10", "nan", "--1", "1/2/3", "1.2.3", "１"] {
        assert!(text.parse::<clusterflow::Number>().is_err(), "{text}");
    }
}
