import { shown } from "../format-error.ts"

/** Names for a message: the first ten, and how many more there are. */
export const listed = (names: ReadonlyArray<string>): string =>
  names.slice(0, 10).map(shown).join(", ") + (names.length > 10 ? ` and ${names.length - 10} more` : "")
