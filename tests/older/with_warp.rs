impl warp::Reply for AppError {
    fn into_response(self) -> warp::reply::Response {
        let error = HttpError::from(self);
        let mut response = warp::http::Response::builder().status(error.status().as_u16());
        for (name, value) in error.response_headers() {
            response = response.header(name, value);
        }
        warp::Reply::into_response(response.body(error.response_body().into_owned()))
    }
}
