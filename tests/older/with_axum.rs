impl axum::response::IntoResponse for AppError {
    fn into_response(self) -> axum::response::Response {
        self.into()
    }
}
