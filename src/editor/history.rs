//! The steps that undo and redo walk through.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use allverb_params::Param;

use super::state::Desk;

const MAX_STEPS: usize = 200;

/// One parameter's part in a step.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub param: Param,
    pub from: f32,
    pub to: f32,
}

/// One edit. It holds only what it changed, so undoing it does not fight the host's automation.
#[derive(Clone)]
pub(super) struct Step {
    pub changes: Vec<Change>,
    /// Before and after, for an edit that changes the desk.
    pub desks: Option<[Desk; 2]>,
}

/// Which way to walk.
#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

/// The edits made in an editor. Clones share them, so they outlive its window.
#[derive(Clone, Default)]
pub struct History(Arc<Mutex<[Vec<Step>; 2]>>);

impl History {
    pub(super) fn record(&self, step: Step) {
        let [undo, redo] = &mut *self.stacks();
        redo.clear();
        if undo.len() == MAX_STEPS {
            undo.remove(0);
        }
        undo.push(step);
    }

    pub(super) fn has(&self, direction: Direction) -> bool {
        !self.stacks()[direction as usize].is_empty()
    }

    /// Moves one place, and returns the step that takes the parameters there. Each stack holds
    /// its steps as they were last carried out, so the next move is always the reverse.
    pub(super) fn walk(&self, direction: Direction) -> Option<Step> {
        let mut stacks = self.stacks();
        let mut step = stacks[direction as usize].pop()?;
        for change in &mut step.changes {
            std::mem::swap(&mut change.from, &mut change.to);
        }
        if let Some(desks) = &mut step.desks {
            desks.reverse();
        }
        stacks[1 - direction as usize].push(step.clone());
        Some(step)
    }

    fn stacks(&self) -> MutexGuard<'_, [Vec<Step>; 2]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
