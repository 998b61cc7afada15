//! Reading and retrying the errors of any API.
