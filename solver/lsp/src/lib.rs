//! The language server: a front end that shows errors, warnings and failing obligations as you type.
//!
//! This crate is internal to setcert and has no stable API.

mod buffer;
mod glossary;

mod findings;

mod navigation;

use buffer::Buffer;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::*;
use serde_json::{Value, from_value, json};
use setcert_certificate::program::Program;
use setcert_certify::Limits;
use setcert_check::internal::STACK_BYTES;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The time for what the text alone shows.
const PATIENCE: Duration = Duration::from_secs(3);
/// Findings are sent all at once unless they take longer than this, so that they do not flicker.
const QUIET: Duration = Duration::from_millis(250);

type Publish = Arc<dyn Fn(PublishDiagnosticsParams) + Send + Sync>;

struct Server {
    /// Each with the flag that ends the work on its text.
    buffers: HashMap<String, (Buffer, Arc<AtomicBool>)>,
    /// Held while findings are sent, so that stale ones never follow fresh ones.
    publish: Arc<Mutex<Option<Publish>>>,
}

/// Serves one editor on standard input and output, on a stack of `STACK_BYTES`. Says whether the
/// editor asked for the end.
pub fn serve() -> Result<bool, String> {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::FULL, "save": true},
        "hoverProvider": true, "definitionProvider": true, "documentSymbolProvider": true,
        "completionProvider": {}, "codeActionProvider": true,
    });
    connection.initialize(capabilities).map_err(|error| error.to_string())?;
    let sender = connection.sender.clone();
    let publish: Publish = Arc::new(move |it| {
        _ = sender.send(Notification::new("textDocument/publishDiagnostics".into(), it).into())
    });
    let (mut server, mut is_shut_down) =
        (Server { buffers: HashMap::new(), publish: Arc::new(Mutex::new(Some(publish))) }, false);
    for message in &connection.receiver {
        match message {
            Message::Request(request) => {
                is_shut_down |= request.method == "shutdown";
                let _ = connection.sender.send(server.answer(request).into());
            }
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) => _ = server.hear(notice),
            Message::Response(_) => {}
        }
    }
    // The writer ends when no one can send any more, and the last answers are then out.
    server.publish.lock().unwrap_or_else(PoisonError::into_inner).take();
    drop(connection);
    threads.join().map_err(|error| error.to_string())?;
    Ok(is_shut_down)
}

impl Server {
    fn answer(&self, Request { id, method, params }: Request) -> Response {
        let buffer = params["textDocument"]["uri"]
            .as_str()
            .and_then(|it| self.buffers.get(it))
            .map(|it| &it.0);
        let at = || buffer.zip(from_value::<Position>(params["position"].clone()).ok());
        let work = || -> Option<Value> {
            Some(match method.as_str() {
                "shutdown" => Value::Null,
                "textDocument/hover" => json!(at().and_then(|it| navigation::hover(it.0, it.1))),
                "textDocument/definition" => {
                    json!(at().and_then(|it| navigation::definition(it.0, it.1)))
                }
                "textDocument/completion" => {
                    json!(at().map(|it| navigation::completion(it.0, it.1)))
                }
                "textDocument/documentSymbol" => json!(buffer.map(navigation::symbols)),
                "textDocument/codeAction" => json!(
                    buffer
                        .zip(from_value(params["range"].clone()).ok())
                        .map(|it| navigation::fixes(it.0, it.1))
                ),
                _ => return None,
            })
        };
        match catch_unwind(AssertUnwindSafe(|| Limits::default().within(PATIENCE).enforce(work))) {
            Ok(Ok(Some(result))) => Response::new_ok(id, result),
            Ok(Ok(None)) => Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("{method} is not supported"),
            ),
            Ok(Err(limit)) => {
                Response::new_err(id, ErrorCode::RequestFailed as i32, limit.0.into())
            }
            Err(_) => {
                Response::new_err(id, ErrorCode::InternalError as i32, "a bug in setcert".into())
            }
        }
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> Option<()> {
        match method.as_str() {
            "textDocument/didOpen" => {
                let opened = from_value::<DidOpenTextDocumentParams>(params).ok()?.text_document;
                self.examine(Buffer::new(opened.uri, opened.version, &opened.text));
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: edited, content_changes } =
                    from_value(params).ok()?;
                let mut buffer = self.buffers.get(edited.uri.as_str())?.0.clone();
                for TextDocumentContentChangeEvent { range, text, .. } in content_changes {
                    let (start, end) = range.map_or((0, buffer.text().len()), |it| {
                        (buffer.offset(it.start), buffer.offset(it.end))
                    });
                    let whole =
                        [&buffer.text()[..start], &text, &buffer.text()[end.max(start)..]].concat();
                    buffer = Buffer::new(edited.uri.clone(), edited.version, &whole);
                }
                self.examine(buffer);
            }
            // The others may consult the file that was saved.
            "textDocument/didSave" => {
                let others =
                    self.buffers.iter().filter(|it| params["textDocument"]["uri"] != **it.0);
                others
                    .map(|it| it.1.0.clone())
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|it| self.examine(it))
            }
            "textDocument/didClose" => {
                let (buffer, is_stale) =
                    self.buffers.remove(params["textDocument"]["uri"].as_str()?)?;
                is_stale.store(true, Ordering::SeqCst);
                self.publish.lock().ok()?.as_ref()?(PublishDiagnosticsParams::new(
                    buffer.uri,
                    Vec::new(),
                    None,
                ));
            }
            _ => {}
        }
        Some(())
    }

    /// Ends the work on the buffer's earlier text, and starts on this one.
    fn examine(&mut self, buffer: Buffer) {
        let (is_stale, publish) = (Arc::new(AtomicBool::new(false)), self.publish.clone());
        let earlier =
            self.buffers.insert(buffer.uri.as_str().into(), (buffer.clone(), is_stale.clone()));
        earlier.inspect(|it| it.1.store(true, Ordering::SeqCst));
        let send = {
            let (buffer, is_stale) = (buffer.clone(), is_stale.clone());
            move |found| {
                let publish = publish.lock().unwrap_or_else(PoisonError::into_inner);
                let fresh = publish.as_ref().filter(|_| !is_stale.load(Ordering::SeqCst));
                fresh.inspect(|it| {
                    it(PublishDiagnosticsParams::new(
                        buffer.uri.clone(),
                        found,
                        Some(buffer.version),
                    ))
                });
            }
        };
        let limits = Limits { interrupt: Some(is_stale), ..Limits::default() };
        // A panic ends this thread and no more.
        let _ = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || find_all(&buffer, &limits, send));
    }
}

fn find_all(buffer: &Buffer, limits: &Limits, send: impl Fn(Vec<Diagnostic>)) {
    let (started, brief) = (Instant::now(), limits.within(PATIENCE));
    let gave_up = |limit: setcert_certificate::budget::Exhausted| {
        send(vec![Diagnostic::new_simple(
            Range::default(),
            format!("the file was not examined: {}", limit.0),
        )])
    };
    let Ok((document, error)) = brief.enforce(|| buffer.read()).map_err(gave_up) else { return };
    let (program, send) = (Program::new(&document), |found: &[_]| {
        send(findings::in_protocol(found, buffer, &document))
    });
    let of_text = || error.map_or_else(|| findings::of_text(&program), |error| (None, vec![error]));
    let Ok((machine, mut found)) = brief.enforce(of_text).map_err(gave_up) else { return };
    let mut sent = None;
    if let Some(machine) = &machine {
        findings::of_proofs(machine, limits, &mut found, |found| {
            if started.elapsed() > QUIET && sent.replace(found.len()) != Some(found.len()) {
                send(found);
            }
            limits.reached(0).is_none()
        });
    }
    if sent != Some(found.len()) {
        send(&found);
    }
}
