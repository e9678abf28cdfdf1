import type { Nesting } from "../options.ts"

// The server's text forms of arrays, ranges, multiranges and rows. Only their values are touched, so a literal that is
// malformed stays so, and the server refuses it.

// Written so that a value of many megabytes takes no backtracking.
const quoted = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|\\.`
const arrayItem = new RegExp(String.raw`^[^{]+=|(?:${quoted}|[^{},"\\]+)+`, "gs")
const bound = new RegExp(String.raw`(?:${quoted}|[^,"\\]+)+|,`, "gs")
const range = new RegExp(String.raw`[[(](?:${quoted}|[^\])"\\]+)*[\])]?`, "gs")

/** Inside quotes, a range or a row may double a quote. */
const unquote = (item: string): string => {
  let isQuoted = false
  return item.replace(/\\(.)|""?/gs, (marks, escaped: string | undefined) => {
    if (marks === '"') isQuoted = !isQuoted
    return escaped ?? (isQuoted && marks === '""' ? '"' : "")
  })
}

/** Gives a value's new text, or null for NULL. `place` is its field's, in a row. */
export type Rewrite = (text: string, place: number) => string | null

const rewritten = (item: string, place: number, rewrite: Rewrite, nothing: string): string => {
  const text = /["\\]/.test(item) ? unquote(item) : item
  const value = rewrite(text, place)
  if (value === text) return item
  return value === null ? nothing : `"${value.replace(/["\\]/g, "\\$&")}"`
}

const inBrackets = (text: string, rewrite: Rewrite): string => {
  const whole = text.trim()
  if (!/^[[(]/.test(whole) || !/[\])]$/.test(whole)) return text
  let place = 0
  const inner = whole.slice(1, -1).replace(bound, (item) => {
    if (item !== ",") return rewritten(item, place, rewrite, "")
    place++
    return item
  })
  return whole[0] + inner + whole.at(-1)
}

export const rewriteLiteral = (kind: Nesting["kind"], text: string, rewrite: Rewrite): string => {
  if (kind === "multirange") return text.replace(range, (each) => inBrackets(each, rewrite))
  if (kind !== "array") return inBrackets(text, rewrite)
  if (!/^\s*[{[]/.test(text)) return text
  return text.replace(arrayItem, (item, at: number) =>
    at === 0 || /^\s*(null\s*)?$/i.test(item) ? item : rewritten(item.trim(), 0, rewrite, "NULL"),
  )
}
