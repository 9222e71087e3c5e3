//! Finding a parameter by what a person calls it.

use std::fmt;

use super::{quoted, squeezed};
use crate::Param;

/// A name that no parameter has. Its message suggests the closest id, if one is close.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownParam {
    quoted_name: String,
    suggestion: Option<Param>,
}

impl Param {
    /// The parameter with this id or name, in any letter case and with any word breaks.
    pub fn find(name: &str) -> Result<Self, UnknownParam> {
        let wanted = squeezed(name);
        let spellings = || {
            let all = Self::ALL.into_iter();
            all.flat_map(|param| [param.id(), param.name()].map(|name| (param, squeezed(name))))
        };
        if let Some((param, _)) = spellings().find(|(_, spelling)| *spelling == wanted) {
            return Ok(param);
        }
        let misspelt = spellings()
            .filter(|(_, spelling)| spelling.len().abs_diff(wanted.len()) <= 3)
            .map(|(param, spelling)| (strsim::osa_distance(&spelling, &wanted), param))
            .min()
            .filter(|(edits, _)| *edits <= (wanted.len() / 3).clamp(1, 3));
        let shortened =
            || spellings().find(|(_, spelling)| wanted.len() >= 3 && spelling.contains(&wanted));
        Err(UnknownParam {
            quoted_name: quoted(name),
            suggestion: (misspelt.map(|(_, param)| param))
                .or_else(|| shortened().map(|(param, _)| param)),
        })
    }
}

impl fmt::Display for UnknownParam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no parameter {}", self.quoted_name)?;
        match self.suggestion {
            Some(param) => write!(f, "; did you mean \"{}\"?", param.id()),
            None => Ok(()),
        }
    }
}

impl std::error::Error for UnknownParam {}
