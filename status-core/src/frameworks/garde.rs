//! The reports of garde as issues.
