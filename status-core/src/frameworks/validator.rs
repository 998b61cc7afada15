//! The reports of validator as issues.
