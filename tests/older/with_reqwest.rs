async fn read_error<E: Decodable>(response: reqwest::Response) -> RemoteError<E> {
    let (status, headers) = (response.status().into(), response.headers().clone());
    RemoteError::decode(status, &headers, response.bytes().await.unwrap_or_default())
}
