  anyOf: (checks: Check_[]): Check_ => (value) => checks.some((fits) => fits(value)),
  filled: (list: Check_): Check_ => (value) => list(value) && (value as unknown[]).length > 0,
  values: (each: Check_): Check_ => (value) =>
    check.object(value) &&
    Object.keys(value as object).every((key) => each((value as { [key: string]: unknown })[key])),
