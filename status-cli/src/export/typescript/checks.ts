type Check_ = (value: unknown) => boolean;

const check = {
  unknown: (value: unknown) => value !== undefined,
  string: (value: unknown) => typeof value === "string",
  boolean: (value: unknown) => typeof value === "boolean",
  number: (value: unknown) => typeof value === "number",
  integer: (value: unknown) => typeof value === "number" && value % 1 === 0,
  object: (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value),
  oneOf: (allowed: unknown[]): Check_ => (value) => allowed.indexOf(value) >= 0,
  optional: (inner: Check_): Check_ => (value) => value === undefined || inner(value),
  nullable: (inner: Check_): Check_ => (value) => value === null || inner(value),
  list: (item: Check_): Check_ => (value) => Array.isArray(value) && value.every((each) => item(each)),
  members: (members: [string, Check_][]): Check_ => (value) =>
    check.object(value) &&
    members.every(([key, fits]) => fits(Object.getOwnPropertyDescriptor(value, key)?.value)),
