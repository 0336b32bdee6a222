//! What the checker prints, for people or as JSON, and how its run ends.

use super::options::Options;
use crate::text::{one_line, printable, quoted};
use crate::verdict::Finding;
use hashbrown::HashSet;
use setcert_certificate::format::{Question, Source};
use std::io::Write;

/// A reader that has gone away changes nothing: the exit status is the verdict.
pub(super) fn say(line: &str) -> Result<(), String> {
    match writeln!(std::io::stdout(), "{}", printable(line)) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

/// A JSON string, in ASCII.
fn json(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') => char::from(byte).into(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", text.encode_utf16().map(unit).collect::<String>())
}

/// The text of a result, which is made under the limits, since a model can be huge.
pub(super) fn describe(name: &str, source: &Source, finding: &Finding, as_json: bool) -> String {
    let (Source { question, items, types }, established) = (source, &finding.established);
    let model = finding.model.iter().flatten();
    if !as_json {
        let count = items.len();
        let clauses =
            if count > 0 { &format!(" (with {count} clauses and declarations)") } else { "" };
        let types =
            if *types && matches!(question, Question::Goal(_)) { " (with types on)" } else { "" };
        // The answers of a derivation say more than one of its solutions.
        let model = model.filter(|_| !established.statement.starts_with("sat, with"));
        let types = [
            types,
            if finding.fails && matches!(question, Question::Goal(_)) {
                ", so this condition fails"
            } else {
                ""
            },
        ]
        .concat();
        let model: String = model.map(|(name, value)| format!("\n  {name} = {value}")).collect();
        return format!("{}: accepted: {established}{clauses}{types}{model}", one_line(name));
    }
    let verdict = if established.is_satisfiable() == Some(true) { "sat" } else { "unsat" };
    let subject = match question {
        Question::Obligation(name) => {
            let status = if finding.fails { "fails" } else { "holds" };
            format!(r#""obligation":{},"status":"{status}""#, json(name))
        }
        Question::Goal(goal) | Question::LeastModel(goal) => {
            format!(r#""goal":{},"verdict":"{verdict}""#, json(goal))
        }
    };
    let model: Vec<_> =
        model.map(|(name, value)| json(name) + ":" + &json(&value.to_string())).collect();
    let model = finding
        .model
        .as_ref()
        .map_or(String::new(), |_| format!(r#","model":{{{}}}"#, model.join(",")));
    format!(
        r#"{{"certificate":{},"accepted":true,{subject},"established":{},"assumes":[{}]{model}}}"#,
        json(name),
        json(&established.to_string()),
        finding.assumed.iter().map(|it| json(it)).collect::<Vec<_>>().join(",")
    )
}

pub(super) struct Report<'a> {
    options: &'a Options,
    accepted: usize,
    failing: usize,
    faults: usize,
    unfinished: usize,
    assumed: Vec<String>,
    seen: HashSet<String>,
}

impl<'a> Report<'a> {
    pub fn new(options: &'a Options) -> Self {
        let (accepted, failing, faults, unfinished, assumed, seen) = Default::default();
        Report { options, accepted, failing, faults, unfinished, assumed, seen }
    }

    pub fn accepted(&mut self, description: &str, finding: &Finding) -> Result<(), String> {
        self.accepted += 1;
        self.failing += usize::from(finding.fails);
        let new = finding.assumed.iter().filter(|it| self.seen.insert(it.to_string()));
        self.assumed.extend(new.cloned());
        if self.options.quiet && !finding.fails { Ok(()) } else { say(description) }
    }

    pub fn refused(&mut self, name: &str, cause: &str, is_unfinished: bool) -> Result<(), String> {
        *(if is_unfinished { &mut self.unfinished } else { &mut self.faults }) += 1;
        let word = if is_unfinished { "unknown" } else { "rejected" };
        say(&match self.options.json {
            true => format!(
                r#"{{"certificate":{},"accepted":false,"status":"{word}","reason":{}}}"#,
                json(name),
                json(cause)
            ),
            false => format!("{}: {word}: {}", one_line(name), quoted(cause)),
        })
    }

    pub fn missing(&mut self, name: &str) -> Result<(), String> {
        // It may be the one whose checking did not end.
        self.faults += usize::from(self.unfinished == 0);
        say(&match self.options.json {
            true => format!(
                r#"{{"certificate":null,"accepted":false,"status":"missing","missing":{}}}"#,
                json(name)
            ),
            false => format!("missing: no certificate establishes {name}"),
        })
    }

    pub fn note(&self, text: &str) -> Result<(), String> {
        if self.options.json {
            _ = writeln!(std::io::stderr(), "note: {text}");
            return Ok(());
        }
        say(&format!("note: {text}"))
    }

    /// Prints the summary, and gives the exit status.
    pub fn finish(self) -> Result<u8, String> {
        let Report { accepted, failing, faults, unfinished, .. } = self;
        if accepted + faults + unfinished == 0 {
            return Err("there is no .cert file to check".into());
        }
        if !self.options.json && !self.options.quiet {
            self.assumed.iter().try_for_each(|it| say(&format!("assumed: {}", quoted(it))))?;
            let part =
                |count, what| if count > 0 { format!(", {count} {what}") } else { String::new() };
            let (failing, unfinished) = (part(failing, "failing"), part(unfinished, "unknown"));
            say(&format!(
                "{accepted} accepted, {faults} rejected or missing{failing}{unfinished}"
            ))?;
        }
        Ok(if faults + failing > 0 {
            1
        } else if unfinished > 0 {
            3
        } else {
            0
        })
    }
}
