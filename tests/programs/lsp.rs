//! `setcert lsp`, over the protocol. `editors/neovim/test.lua` drives it from a real editor.

use crate::causes::{SEATS, unsafe_seats};
use crate::verify::TANK;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

const URI: &str = "untitled:Untitled-1";

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    version: i32,
}

impl Editor {
    fn with(text: &str) -> Editor {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tested-setcert"));
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { server, replies, version: 1 };
        editor.ask("initialize", json!({"capabilities": {}}));
        editor.tell("initialized", json!({}));
        editor.tell(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": URI, "languageId": "slog", "version": 1, "text": text}}),
        );
        editor
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.replies).unwrap().expect("the server is alive")
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), parameters).into());
        loop {
            if let Message::Response(response) = self.receive() {
                assert!(response.error.is_none(), "{response:?}");
                return response.result.unwrap_or_default();
            }
        }
    }

    fn ask_at(&mut self, method: &str, line: usize, character: usize) -> Value {
        let position = json!({"line": line, "character": character});
        let range = json!({"start": position, "end": position});
        self.ask(
            &format!("textDocument/{method}"),
            json!({"textDocument": {"uri": URI}, "position": position, "range": range}),
        )
    }

    fn edit(&mut self, text: &str) {
        self.version += 1;
        self.tell("textDocument/didChange", json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": [{"text": text}]}));
    }

    /// The first diagnostics of the present text that are wanted.
    fn diagnostics(&mut self, is_wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            if let Message::Notification(notice) = self.receive()
                && notice.params["version"] == self.version
                && let Some(found) =
                    notice.params["diagnostics"].as_array().filter(|it| is_wanted(it))
            {
                return found.clone();
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}

#[test]
fn a_failure_stands_at_the_broken_conjunct_until_an_edit_mends_it() {
    let mut editor = Editor::with(&unsafe_seats());
    let found = editor.diagnostics(|it| {
        it.iter().any(|it| it["message"].as_str().unwrap().contains("expire_pi_gone"))
    });
    assert_eq!(found[0]["range"]["start"], json!({"line": 2, "character": 19}));
    assert!(found[0]["message"].as_str().unwrap().contains("Seat"), "{found:?}");
    editor.edit(TANK);
    editor.diagnostics(<[Value]>::is_empty);
}

#[test]
fn a_hint_is_a_quick_fix_and_columns_count_in_utf_16() {
    let mut editor = Editor::with("p(S) :- \"😀\" in S & card(S,2).");
    let found = editor.diagnostics(|it| !it.is_empty());
    assert_eq!(found[0]["range"]["start"]["character"], 20);
    assert_eq!(editor.ask_at("codeAction", 0, 21)[0]["edit"]["changes"][URI][0]["newText"], "size");
}

#[test]
fn names_have_meanings_types_definitions_and_completions() {
    let mut editor = Editor::with(SEATS);
    assert!(editor.ask_at("hover", 2, 20).to_string().contains("disj(A,B)"));
    assert!(editor.ask_at("hover", 2, 25).to_string().contains("set("));
    assert!(editor.ask_at("definition", 1, 11).to_string().contains("\"line\":2"));
    let names = |list: Value, key: &str| {
        Vec::from_iter(
            list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap().to_string()),
        )
    };
    assert!(
        names(editor.ask_at("documentSymbol", 0, 0), "name")
            .iter()
            .any(|it| it.starts_with("expire"))
    );
    let completions = names(editor.ask_at("completion", 2, 20), "label");
    assert!(
        ["disj", "hold"].iter().all(|it| completions.contains(&it.to_string())),
        "{completions:?}"
    );
}

#[test]
fn no_half_written_file_ends_the_server() {
    let mut editor = Editor::with("");
    for end in (0..TANK.len()).step_by(7) {
        editor.edit(&TANK[..end]);
        for method in ["hover", "definition", "completion", "documentSymbol", "codeAction"] {
            editor.ask_at(method, TANK[..end].lines().count().saturating_sub(1), end % 50);
        }
    }
    editor.ask("shutdown", Value::Null);
    editor.tell("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}
