//! Files, their includes, and the operators that they declare.

use setcert_certificate::syntax::*;
use std::fs;
use std::path::PathBuf;

#[test]
fn includes_are_spliced_once_without_their_goals() {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("includes");
    fs::create_dir_all(folder.join("sub")).unwrap();
    fs::write(folder.join("main.slog"), "a.\n:- consult('sub/b.slog').\n?- (a & b).").unwrap();
    fs::write(folder.join("sub/b.slog"), ":- add_lib('../main.slog'). b. ?- b.").unwrap();
    let mut document = Document::default();
    document.load_file(&folder.join("main.slog")).unwrap();
    let texts: Vec<_> = document.items.iter().map(|item| document.text(item.span)).collect();
    assert_eq!(
        texts,
        ["a.", ":- add_lib('../main.slog').", "b.", ":- consult('sub/b.slog').", "?- (a & b)."]
    );
    let ItemKind::Goal(goal) = &document.items[4].kind else { panic!("not a goal") };
    assert_eq!(document.text(goal.span), "(a & b)");
    let place = document.locate(goal.span);
    assert_eq!((place.line, place.column, place.source_line), (3, 4, "?- (a & b)."));

    let name = folder.join("other.slog").display().to_string();
    let error = document.load_text(&name, ":- consult(sub).".into()).unwrap_err();
    assert!(matches!(error, LoadError::Syntax(error) if error.message.contains("regular file")));
    assert!(matches!(document.load_file(&folder.join("absent")), Err(LoadError::Io(_))));

    document.load_text("text", ":- consult_lib. :- consult_lib.".into()).unwrap();
    assert_eq!(document.files.iter().filter(|file| file.is_library).count(), 1);
}

#[test]
fn a_declared_operator_works_from_the_next_item_on_and_never_changes() {
    let load = |text: &str| {
        let mut document = Document::default();
        document.load_text("text", text.into()).map(|()| document)
    };
    let declared = ":- prolog_call((op(700,xfx,[likes,<->]), op(200,fy,no), op(100,xf,kg))).";
    let document = load(&format!("{declared} ann likes no tea.")).unwrap();
    assert_eq!(document.parse_goal("3 kg <-> b").unwrap().to_string(), "'<->'(kg(3),b)");
    assert!(load(&format!("ann likes tea. {declared}")).is_err());
    assert!(load(":- prolog_call(op(200,xfx,in)).").is_err());
    assert!(load(":- prolog_call(op(0,xfx,likes)).").is_err());
    assert!(load(":- prolog_call(op(700,xfx,in)).").is_ok());
    let prefixed = load(":- prolog_call(op(200,fy,with)).").unwrap().parse_goal("with a").unwrap();
    assert!(matches!(prefixed.as_call(), Some(("with", [_]))));
    assert!(load(":- op(700,xfx,likes). ann likes tea.").is_err());
    assert!(load(":- prolog_call(op(700,xfx,<=)). a <= b.").is_ok());
}

#[test]
fn a_file_that_is_loaded_again_adds_only_its_goals() {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("twice.slog");
    fs::write(&path, "a. ?- a.").unwrap();
    let mut document = Document::default();
    (0..2).for_each(|_| document.load_file(&path).unwrap());
    let texts: Vec<_> = document.items.iter().map(|item| document.text(item.span)).collect();
    assert_eq!(texts, ["a.", "?- a.", "?- a."]);
}

#[test]
fn the_library_stands_in_only_for_a_library_of_setlog_that_is_absent() {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("libraries");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("setloglib_tc.slog"), "own.").unwrap();
    let has_library = |text: &str| {
        let mut document = Document::default();
        document.load_text(&folder.join("main.slog").display().to_string(), text.into()).ok()?;
        Some(document.files.iter().any(|file| file.is_library))
    };
    assert_eq!(has_library(":- consult('setloglib.slog')."), Some(true));
    assert_eq!(has_library("p :- consult_lib."), Some(true));
    assert_eq!(has_library(":- consult('setloglib_tc.slog')."), Some(false));
    assert_eq!(has_library(":- consult('other.slog')."), None);
    assert_eq!(has_library(":- consult(setloglib(a))."), None);
}

#[test]
fn a_file_past_the_limit_is_refused_and_not_cut_short() {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("large.slog");
    let is_too_large = |size: u64| {
        fs::write(&path, b"\xef\xbb\xbf\xff").unwrap();
        fs::File::options().write(true).open(&path).unwrap().set_len(size).unwrap();
        let outcome = Document::default().load_file(&path);
        matches!(outcome, Err(LoadError::Io(cause)) if cause.contains("larger than 64 MB"))
    };
    assert!(!is_too_large(64 << 20) && is_too_large((64 << 20) + 1));
}
