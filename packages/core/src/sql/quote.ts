export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`

export const qualified = (schema: string, name: string): string => `${identifier(schema)}.${identifier(name)}`

export const identifiers = (names: ReadonlyArray<string>): string => names.map(identifier).join(", ")

/** The E form reads the same whatever `standard_conforming_strings` is. */
export const literal = (text: string | null | undefined): string => {
  if (text === null || text === undefined) return "NULL"
  if (text.includes("\0")) throw new Error("SQL text can't hold a NUL character.")
  const quoted = `'${text.replaceAll("'", "''")}'`
  return text.includes("\\") ? `E${quoted.replaceAll("\\", "\\\\")}` : quoted
}

/** A one-dimensional array in the server's text form. */
export const arrayText = (items: ReadonlyArray<string | null>): string =>
  `{${items.map((item) => (item === null ? "NULL" : arrayElement(item))).join(",")}}`

export const arrayElement = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`

export const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`
