export interface Statement {
  readonly text: string
  /** As long as `text`, with comments blanked, and the insides of literals and quoted names filled with `_`. */
  readonly code: string
}

const opaque =
  /--[^\n]*|\/\*[\s\S]*?\*\/|(?<![\w$])[Ee]'[^'\\]*(?:(?:\\[\s\S]|'')[^'\\]*)*'|'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"|(?<![\w$])\$([A-Za-z_]\w*|)\$[\s\S]*?\$\1\$/g

const mask = (sql: string) =>
  sql.replace(opaque, (token) => {
    if (/^(--|\/\*)/.test(token)) return " ".repeat(token.length)
    if (token === '"pg_temp"') return token
    const quote = token[0] === '"' ? '"' : "'"
    return quote + "_".repeat(token.length - 2) + quote
  })

export const slice = ({ text, code }: Statement, [start, end]: readonly [number, number]): Statement => ({
  text: text.slice(start, end),
  code: code.slice(start, end),
})

/** Splits at each `separator` outside parentheses, and trims the parts. */
export const splitAt = (whole: Statement, separator: string): Statement[] => {
  const parts: Statement[] = []
  let start = 0
  let depth = 0
  for (let at = 0; at <= whole.code.length; at++) {
    const character = whole.code[at]
    if (character === "(") depth++
    if (character === ")") depth--
    if (character !== undefined && (character !== separator || depth > 0)) continue
    const part = whole.code.slice(start, at)
    parts.push(slice(whole, [at - part.trimStart().length, start + part.trimEnd().length]))
    start = at + 1
  }
  return parts
}

export const statementsOf = (sql: string): Statement[] =>
  splitAt({ text: sql, code: mask(sql) }, ";").filter(({ code }) => code !== "")

/** Replaces what `pattern`, a global expression, matches in the code. */
export const replaceCode = ({ text, code }: Statement, pattern: RegExp, replacement: string): string =>
  [...code.matchAll(pattern)].reduceRight(
    (rest, match) => rest.slice(0, match.index) + replacement + rest.slice(match.index + match[0].length),
    text,
  )

const escapes: Record<string, string> = { n: "\n", r: "\r", t: "\t" }

export const literalValue = (literal: string): string =>
  literal[0] === "'"
    ? literal.slice(1, -1).replaceAll("''", "'")
    : literal.slice(2, -1).replace(/''|\\(.)/gs, (_, escaped = "'") => escapes[escaped] ?? escaped)
