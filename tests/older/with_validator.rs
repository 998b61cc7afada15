fn invalid(report: &validator::ValidationErrors) -> UnprocessableContent {
    let mut issues = BTreeMap::new();
    for (field, errors) in report.field_errors() {
        let texts = errors.iter().map(|error| error.message.as_ref().unwrap_or(&error.code));
        issues.insert(field, texts.collect::<Vec<_>>());
    }
    UnprocessableContent::new().with_issues(issues.to_issues())
}
