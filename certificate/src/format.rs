//! The certificate, and its file format: a magic number, a version, and the rest in bincode.
//!
//! The order of the fields and variants, here and in what they hold, is part of the format.

pub use crate::model::{Hint, Model, Reference, visit_steps};
pub use crate::proof::Proof;
pub use crate::source::{Question, Source};

use crate::definite::Tabulation;
use crate::definite::diagrams::Diagrams;
use crate::pool::Pool;
use serde::{Deserialize, Serialize};

const MAGIC: &[u8] = b"setcert\0";
/// The version that is written. Each earlier one is a part of it, and is still read.
pub const FORMAT_VERSION: u32 = 2;

/// The largest certificate that is read.
pub const MAX_CERTIFICATE_BYTES: usize = 256 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub source: Source,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    /// The terms in `proof` are positions in `pool`.
    Logical {
        pool: Pool,
        proof: Proof,
    },
    Tables(Tabulation),
    Diagrams(Diagrams),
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
        if !(1..=FORMAT_VERSION).contains(&version) {
            return Err(format!(
                "the format version is {version}, and this checker reads versions 1 to {FORMAT_VERSION}"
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
