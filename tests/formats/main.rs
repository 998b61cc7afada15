//! Envelopes and the derive: a service keeps its format and its enum.
