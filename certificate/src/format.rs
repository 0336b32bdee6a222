//! The certificate, and its file format: a magic number, a version, and the rest in bincode.
//!
//! The order of the fields and variants here is part of the format.

use crate::definite::Tabulation;
use crate::derivation::Derivation;
use crate::logic::Term;
use crate::pool::Pool;
use crate::step::Step;
use serde::{Deserialize, Deserializer, Serialize};

const MAGIC: &[u8] = b"setcert\0";
pub const FORMAT_VERSION: u32 = 1;

/// The largest certificate that is read.
pub const MAX_CERTIFICATE_BYTES: usize = 256 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub source: Source,
    pub evidence: Evidence,
}

/// What a certificate is about, in the user's own text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Source {
    pub question: Question,
    /// The clauses and declarations that the question reaches, in the order of the file.
    #[serde(deserialize_with = "texts")]
    pub items: Vec<String>,
    /// Whether declared types count.
    pub types: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    /// Is this goal satisfiable?
    Goal(#[serde(deserialize_with = "text")] String),
    /// Which solutions does this goal have in the least model of a definite program?
    LeastModel(#[serde(deserialize_with = "text")] String),
    /// Does the obligation of this name hold, in the state machine that the items declare?
    Obligation(#[serde(deserialize_with = "text")] String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    /// The terms in `proof` are positions in `pool`.
    Logical {
        pool: Pool,
        proof: Proof,
    },
    Tables(Tabulation),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Proof {
    /// Steps, of which the last gives the empty clause.
    Refutation(Vec<Step>),
    Model(Model),
    Derivation(Derivation),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// A ground term for each variable of the goal, in order of first occurrence.
    pub values: Vec<Term>,
    /// Settles each ground `Exists` that evaluation cannot go through by itself.
    pub hints: Vec<(Term, Hint)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Hint {
    Witnesses(Vec<Term>),
    Refutation(Vec<Step>),
}

/// A part of a proof that refers to something outside it.
pub enum Reference<'a> {
    Term(&'a mut Term),
    Rule(&'a mut crate::step::RuleId),
}

impl Proof {
    pub fn visit(&mut self, visit: &mut impl FnMut(Reference)) {
        match self {
            Proof::Refutation(steps) => visit_steps(steps, visit),
            Proof::Model(model) => model.visit(visit),
            Proof::Derivation(derivation) => derivation.visit(visit),
        }
    }
}

impl Model {
    pub fn visit(&mut self, visit: &mut impl FnMut(Reference)) {
        self.values.iter_mut().for_each(|value| visit(Reference::Term(value)));
        for (formula, hint) in &mut self.hints {
            visit(Reference::Term(formula));
            match hint {
                Hint::Witnesses(values) => {
                    values.iter_mut().for_each(|value| visit(Reference::Term(value)))
                }
                Hint::Refutation(steps) => visit_steps(steps, visit),
            }
        }
    }
}

pub fn visit_steps(steps: &mut [Step], visit: &mut impl FnMut(Reference)) {
    for step in steps {
        step.visit_terms(&mut |term| visit(Reference::Term(term)));
        if let Step::Rule { rule, .. } = step {
            visit(Reference::Rule(rule));
        }
    }
}

/// Borrows a text before copying it, so that a claimed length is not allocated.
fn text<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    <&str>::deserialize(input).map(String::from)
}

pub(crate) fn texts<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<&str>::deserialize(input)?.into_iter().map(String::from).collect())
}

impl Certificate {
    pub fn encode(&self) -> Result<Vec<u8>, String> {
        let mut bytes = [MAGIC, &FORMAT_VERSION.to_le_bytes()].concat();
        bincode::serde::encode_into_std_write(self, &mut bytes, bincode::config::standard())
            .map_err(|error| error.to_string())?;
        Ok(bytes)
    }

    pub fn decode(bytes: &[u8]) -> Result<Certificate, String> {
        if bytes.len() > MAX_CERTIFICATE_BYTES {
            return Err(format!(
                "the file is larger than the limit of {} MB",
                MAX_CERTIFICATE_BYTES >> 20
            ));
        }
        let rest = bytes.strip_prefix(MAGIC).ok_or("this is not a setcert certificate")?;
        let (version, body) = rest.split_first_chunk().ok_or("the file is cut short")?;
        let version = u32::from_le_bytes(*version);
        if version != FORMAT_VERSION {
            return Err(format!(
                "the format version is {version}, and this checker reads version {FORMAT_VERSION}"
            ));
        }
        // The limit counts each integer at its full width, so it is larger than that on files.
        let config = bincode::config::standard().with_limit::<{ 4 * MAX_CERTIFICATE_BYTES }>();
        match bincode::serde::borrow_decode_from_slice(body, config) {
            Ok((certificate, used)) if used == body.len() => Ok(certificate),
            Ok(_) => Err("the file goes on after the end of the certificate".into()),
            Err(bincode::error::DecodeError::UnexpectedEnd { .. }) => {
                Err("the file is cut short".into())
            }
            Err(bincode::error::DecodeError::LimitExceeded) => {
                Err("the file claims more data than the limit allows".into())
            }
            Err(error) => Err(format!("the file is damaged: {error}")),
        }
    }
}
