//! `-o` writes as `sort -o` would, and whole or not at all.

use std::fs;

use super::{BAKERY, Scratch, command, run};

#[test]
fn an_output_file_is_whole_or_untouched() {
    let scratch = Scratch::new();
    let (answer, problem) = (scratch.file("answer", "old"), scratch.file("problem", "p min 1 0\n"));
    let basis = scratch.file("basis", run(&["solve", BAKERY, "--json"], "").out);
    for arguments in [
        &["solve", "-", "-o", &answer][..],
        &["solve", &problem, "-o", &answer, "--warm-start", &basis],
        &["solve", &problem, "-o", &answer, "--trace", &answer],
        &["solve", &problem, "-o", &answer, "--trace", &scratch.path("no/such/folder")],
        &["solve", &problem, "-o", &problem],
    ] {
        assert_eq!(run(arguments, "nonsense").code, 2, "{arguments:?}");
    }
    assert_eq!(
        [&answer, &problem].map(|path| fs::read_to_string(path).unwrap()),
        ["old", "p min 1 0\n"]
    );
    assert_eq!(run(&["solve", BAKERY, "-o", &answer], "").out, "");
    assert_eq!(fs::read_to_string(&answer).unwrap(), run(&["solve", BAKERY], "").out);
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3, "no temporary file is left");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let full = run(&["solve", BAKERY, "-o", "/dev/full"], "");
    assert!(full.code == 2 && full.err.contains("No space left"), "{}", full.err);
    let mut child = command(&["generate", "netgen", "--nodes", "4096"]).spawn().unwrap();
    drop(child.stdout.take());
    let closed = child.wait_with_output().unwrap();
    assert_eq!((closed.status.code(), closed.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_read_only_file_is_left_alone() {
    let scratch = Scratch::new();
    let path = scratch.file("answer", "old");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert_eq!(run(&["solve", BAKERY, "-o", &path], "").code, 2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, chown};

    use super::super::{Scratch, shell};

    const ANSWER: &str = "s -4\nf 1 1 4\n";

    /// What the script prints, without the answers' comments.
    fn prints(scratch: &Scratch, script: &str) -> String {
        scratch.file("problem", "p min 1 1\na 1 1 0 4 -1\n");
        let ran = shell(scratch, &format!("solve() {{ \"$0\" solve problem \"$@\"; }}; {script}"));
        ran.out.split_inclusive('\n').filter(|line| !line.starts_with("c ")).collect()
    }

    #[test]
    fn links_modes_and_descriptors_are_kept() {
        for (script, expected) in [
            ("ln -s new link; solve -o link; test -L link && cat new", ANSWER.to_owned()),
            (
                "mkdir d; ln -s ../a d/b; ln -s d/b c; echo old >a; solve -o c; test -L c && cat a",
                ANSWER.to_owned(),
            ),
            (
                "ln -s a b; ln -s b a; solve -o a; echo $?; test -L a && ls -A",
                "2\na\nb\nproblem\n".to_owned(),
            ),
            ("echo old >a; ln a b; solve -o a; cat b; ls -A", format!("{ANSWER}a\nb\nproblem\n")),
            ("seq 999 >a; ln a b; solve -o a; cat b", ANSWER.to_owned()),
            ("ln problem a; solve -o a; echo $?; head -c 5 a", "2\np min".to_owned()),
            ("\"$0\" solve - -o problem <problem; echo $?", "2\n".to_owned()),
            ("touch a; chmod 640 a; solve -o a; ls -l a | cut -c-10", "-rw-r-----\n".to_owned()),
            ("umask 027; solve -o a; ls -l a | cut -c-10", "-rw-r-----\n".to_owned()),
            ("solve -o new/; echo $?; ls -A", "2\nproblem\n".to_owned()),
            (
                "{ echo one; solve -o /dev/stdout; echo two; } >a; cat a",
                format!("one\n{ANSWER}two\n"),
            ),
            (
                "ln -s /dev/stdout b; { echo one; solve -o b; echo two; } >a; cat a",
                format!("one\n{ANSWER}two\n"),
            ),
            (
                "{ echo one >&5; solve -o /dev/fd/5; echo two >&5; } 5>a; cat a",
                format!("one\n{ANSWER}two\n"),
            ),
            ("mkfifo a; cat a & solve -o a; wait", ANSWER.to_owned()),
            (
                "echo old >a; (ulimit -f 1; \"$0\" generate netgen -o a; echo $?); cat a; ls -A",
                "2\nold\na\nproblem\n".to_owned(),
            ),
        ] {
            assert_eq!(prints(&Scratch::new(), script), expected, "{script}");
        }
    }

    #[test]
    fn the_owner_is_kept() {
        let scratch = Scratch::new();
        let path = scratch.file("answer", "old");
        // Only the superuser can give a file away. For anyone else it stays their own.
        let _ = chown(&path, Some(4321), Some(4321));
        let owner = || std::fs::metadata(&path).map(|file| (file.uid(), file.gid())).unwrap();
        let before = owner();
        assert_eq!(prints(&scratch, "solve -o answer; cat answer"), ANSWER);
        assert_eq!(owner(), before);
    }
}
