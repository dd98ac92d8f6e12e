mod harness;
mod snapshot;
