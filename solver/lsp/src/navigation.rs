//! The answers to an editor's requests. Each works on as much of the buffer as reads.

use crate::buffer::{Buffer, range};
use crate::{findings, glossary};
use lsp_types::*;
use setcert_analysis::Types;
use setcert_analysis::scopes::occurrences;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::program::{Program, as_declaration};
use setcert_certificate::syntax::{Ast, Document, ItemKind, Span, quote_atom};

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn word_at(buffer: &Buffer, position: Position) -> (&str, Span) {
    let (text, offset) = (buffer.text(), buffer.offset(position));
    let (start, end) = (
        text[..offset].trim_end_matches(is_in_word).len(),
        text.len() - text[offset..].trim_start_matches(is_in_word).len(),
    );
    (&text[start..end], Span { file: 0, start: start as u32, end: end as u32 })
}

/// The head and the body of the clause that holds a place.
fn clause_at(document: &Document, place: Span) -> Option<(&Ast, Option<&Ast>)> {
    match &document.items.iter().find(|it| setcert_analysis::words::encloses(it.span, place))?.kind
    {
        ItemKind::Clause { head, body } => Some((head, body.as_ref())),
        ItemKind::Goal(goal) | ItemKind::Directive(goal) => Some((goal, None)),
    }
}

/// The heads of the clauses of a name, and the declarations of its types.
fn definitions<'a>(program: &Program<'a>, name: &str) -> (Vec<Span>, Vec<Span>) {
    let (items, mut signatures) =
        (&program.document.items, Vec::from_iter(program.signatures().filter(|it| it.0 == name)));
    signatures.sort_unstable();
    let head = |position: usize| {
        if let ItemKind::Clause { head, .. } = &items[position].kind {
            Some(head.span)
        } else {
            None
        }
    };
    let heads = signatures.iter().flat_map(|it| program.clauses(*it)).filter_map(|it| head(it.0));
    let types = signatures.iter().filter_map(|it| Some(program.predicate_types.get(it)?.0));
    (
        heads.collect(),
        types.chain(program.type_names.get(name).map(|it| it.0)).map(|it| items[it].span).collect(),
    )
}

/// Indented, it is a block of code whatever it holds.
fn code(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect::<String>() + "\n"
}

pub fn hover(buffer: &Buffer, position: Position) -> Option<Hover> {
    let ((word, place), (document, _)) = (word_at(buffer, position), buffer.read());
    let program = Program::new(&document);
    let value = if word.starts_with(|it: char| it.is_uppercase() || it == '_') {
        let machine = Machine::is_declared(&program).then(|| Machine::new(&program).ok()).flatten();
        let (name, arguments) = clause_at(&document, place)?.0.as_call()?;
        let stem =
            machine.as_ref().filter(|it| it.owns(word)).map(|it| it.before(word).unwrap_or(word));
        let its_type = Types::of(&program, machine.as_ref(), |types| {
            let in_machine =
                stem.and_then(|it| types.of_variable(it)).or_else(|| types.of_argument(name, word));
            in_machine.or_else(|| types.at((name, arguments.len()), place))
        });
        let role = match (&machine, stem) {
            (Some(machine), Some(stem)) if machine.parameters.contains(&stem) => "A parameter.",
            (_, Some(stem)) if stem == word => "A state variable.",
            (_, Some(_)) => "A state variable, after the operation.",
            _ => "",
        };
        code(&format!("{word} : {}", its_type?)) + role
    } else {
        let (heads, types) = definitions(&program, word);
        let own = types
            .iter()
            .chain(heads.first())
            .map(|it| code(document.text(*it)))
            .collect::<String>();
        let built_in = glossary::meaning(word).map(|(written, meaning)| code(written) + &meaning);
        built_in.or((!own.is_empty()).then_some(own))?
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(range(&document, place)),
    })
}

pub fn definition(buffer: &Buffer, position: Position) -> Option<GotoDefinitionResponse> {
    let ((word, place), (document, _)) = (word_at(buffer, position), buffer.read());
    let (heads, types) = definitions(&Program::new(&document), word);
    let as_variable = || {
        let (head, body) = clause_at(&document, place)?;
        let all: Vec<_> = [head].into_iter().chain(body).flat_map(occurrences).collect();
        let own = all.iter().find(|it| it.span == place)?;
        own.binder
            .or(all.iter().find(|it| it.name == word && it.binder.is_none()).map(|it| it.span))
    };
    let places =
        [Vec::from_iter(as_variable()), heads, types].into_iter().find(|it| !it.is_empty())?;
    Some(GotoDefinitionResponse::Array(
        places.into_iter().filter_map(|it| buffer.location(&document, it)).collect(),
    ))
}

pub fn symbols(buffer: &Buffer) -> DocumentSymbolResponse {
    let (document, _) = buffer.read();
    let program = Program::new(&document);
    let (machine, mut symbols, mut seen) =
        (Machine::new(&program).ok(), Vec::new(), std::collections::HashSet::new());
    for item in document.items.iter().filter(|item| item.span.file == 0) {
        let mut add = |name: String, detail: &str, kind, place| {
            #[allow(deprecated, reason = "the protocol's type has this field")]
            symbols.push(DocumentSymbol {
                name,
                kind,
                detail: Some(detail.into()),
                range: range(&document, item.span),
                selection_range: range(&document, place),
                tags: None,
                deprecated: None,
                children: None,
            })
        };
        match (as_declaration(item), &item.kind) {
            (Some(("def_type" | "dec_type", [name, meaning])), _) => {
                add(name.to_string(), &meaning.to_string(), SymbolKind::STRUCT, name.span)
            }
            (Some((keyword @ ("variables" | "parameters"), [names])), _) => {
                let kind = if keyword == "variables" {
                    SymbolKind::VARIABLE
                } else {
                    SymbolKind::CONSTANT
                };
                names.one_or_many().iter().for_each(|it| {
                    add(it.to_string(), keyword.trim_end_matches('s'), kind, it.span)
                })
            }
            (
                Some((
                    "dec_p_type" | "dec_pp_type" | "axiom" | "invariant" | "initial" | "operation"
                    | "theorem",
                    [_],
                )),
                _,
            ) => {}
            (_, ItemKind::Clause { head, .. }) => {
                let Some((name, arguments)) =
                    head.as_call().filter(|it| seen.insert((it.0, it.1.len())))
                else {
                    continue;
                };
                let role = machine
                    .iter()
                    .flat_map(|it| &it.roles)
                    .find(|it| it.signature() == (name, arguments.len()));
                let kind = if role.is_some_and(|it| it.kind == RoleKind::Operation) {
                    SymbolKind::METHOD
                } else {
                    SymbolKind::FUNCTION
                };
                add(
                    quote_atom(name),
                    &role.map_or(format!("predicate/{}", arguments.len()), |it| {
                        format!("{:?}", it.kind).to_lowercase()
                    }),
                    kind,
                    head.span,
                )
            }
            _ => {}
        }
    }
    DocumentSymbolResponse::Nested(symbols)
}

/// The words of the whole buffer count, since the clause being typed does not read yet.
pub fn completion(buffer: &Buffer, position: Position) -> CompletionResponse {
    let ((_, place), (document, _)) = (word_at(buffer, position), buffer.read());
    let (program, text, mut seen) =
        (Program::new(&document), buffer.text(), std::collections::HashSet::new());
    let item = |label: String, kind, detail: Option<String>| CompletionItem {
        label,
        kind: Some(kind),
        detail,
        ..Default::default()
    };
    let built_in = glossary::ENTRIES.iter().map(|it| {
        item(
            glossary::name(it.0).into(),
            CompletionItemKind::KEYWORD,
            Some(format!("{}  {}", it.0, it.1)),
        )
    });
    let predicates = program.signatures().map(|it| {
        item(quote_atom(it.0), CompletionItemKind::FUNCTION, Some(format!("predicate/{}", it.1)))
    });
    let types =
        program.type_names.keys().map(|it| item(quote_atom(it), CompletionItemKind::STRUCT, None));
    let lists = document
        .items
        .iter()
        .filter_map(as_declaration)
        .filter(|it| it.0 == "variables")
        .flat_map(|it| it.1);
    let after = lists
        .flat_map(Ast::one_or_many)
        .map(|it| item(format!("{it}_"), CompletionItemKind::VARIABLE, None));
    let code = [&text[..place.start as usize], &text[place.end as usize..]]
        .into_iter()
        .flat_map(str::lines)
        .filter_map(|it| it.split('%').next());
    let words = code
        .flat_map(|it| it.split(|letter| !is_in_word(letter)))
        .filter(|it| it.starts_with(char::is_alphabetic));
    let words = words.map(|it| {
        item(
            it.into(),
            if it.starts_with(char::is_uppercase) {
                CompletionItemKind::VARIABLE
            } else {
                CompletionItemKind::TEXT
            },
            None,
        )
    });
    CompletionResponse::Array(
        built_in
            .chain(predicates)
            .chain(types)
            .chain(after)
            .chain(words)
            .filter(|it| seen.insert(it.label.clone()))
            .collect(),
    )
}

pub fn fixes(buffer: &Buffer, wanted: Range) -> CodeActionResponse {
    let (document, error) = buffer.read();
    let found =
        error.map_or_else(|| findings::of_text(&Program::new(&document)).1, |error| vec![error]);
    let action = |diagnostic: &setcert_analysis::Diagnostic| {
        let (fix, place) = (
            diagnostic.fix.as_ref().filter(|it| it.span.file == 0)?,
            range(&document, diagnostic.span),
        );
        (place.start.line <= wanted.end.line && wanted.start.line <= place.end.line)
            .then_some(())?;
        let edit = TextEdit { range: range(&document, fix.span), new_text: fix.text.clone() };
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: format!(
                "Replace `{}` with `{}`",
                document.text(fix.span).trim(),
                fix.text.trim()
            ),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(findings::in_protocol(
                std::slice::from_ref(diagnostic),
                buffer,
                &document,
            )),
            edit: Some(WorkspaceEdit::new([(buffer.uri.clone(), vec![edit])].into())),
            ..Default::default()
        }))
    };
    found.iter().filter_map(action).collect()
}
