//! Working memory that the pieces of a sum hand on to one another.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Keeps one `T` for each thread that has needed one. To clear new memory would take a tenth of a piece.
///
/// What a piece leaves in a `T` must not affect the result of the next.
pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Default> Pool<T> {
    /// Lends a `T` that no other thread has.
    pub fn lend<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let spare = self.spares().pop();
        let mut memory = spare.unwrap_or_default();
        let result = work(&mut memory);
        self.spares().push(memory);
        result
    }

    fn spares(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
