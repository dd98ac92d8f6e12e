//! Drawings from the files of other programs.

use crate::AnyDrawing;

/// A drawing that was read.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawingFile {
    drawing: AnyDrawing,
}

impl DrawingFile {
    pub(crate) fn stored(drawing: AnyDrawing) -> Self {
        Self { drawing }
    }

    /// The drawing.
    pub fn drawing(&self) -> &AnyDrawing {
        &self.drawing
    }

    /// The drawing, without the rest.
    pub fn into_drawing(self) -> AnyDrawing {
        self.drawing
    }
}
