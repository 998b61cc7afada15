  problem: (body: unknown, members: [string, Check_][]): boolean => {
    const text = check.optional(check.string);
    const issue = check.members([["detail", check.string], ["pointer", text], ["code", text]]);
    const common = check.members([
      ["title", check.string], ["detail", text], ["instance", text], ["code", text], ["error_id", text],
      ["errors", check.optional(check.list(issue))],
    ]);
    return check.members(members)(body) && common(body);
  },
