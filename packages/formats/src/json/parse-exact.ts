import { JsonText, limits } from "@pgbarge/core"

// Numbers that a double would change pass through JSON.parse as strings with this prefix, which no file can know.
const mark = `#${Math.random()}${Math.random()}#`

const isNumberPart = (code: number): boolean =>
  (code >= 48 && code <= 57) || code === 46 || code === 45 || code === 43 || code === 101 || code === 69

const stringEnd = (text: string, opening: number): number => {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0
    while (text.charCodeAt(at - 1 - slashes) === 92) slashes++
    if (slashes % 2 === 0) return at
  }
  return text.length
}

/** The text with its inexact numbers marked, if it has any. Throws where it nests too deeply. */
const markNumbers = (text: string): string | undefined => {
  let marked = ""
  let copied = 0
  let depth = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 34) at = stringEnd(text, at)
    else if (code === 93 || code === 125) depth--
    else if (code === 91 || code === 123) {
      // The row's own braces are no part of a value.
      if (++depth > limits.nesting + 1) throw new RangeError(`is nested deeper than ${limits.nesting} levels`)
    } else if (code === 45 || (code >= 48 && code <= 57)) {
      const start = at
      while (isNumberPart(text.charCodeAt(at + 1))) at++
      if (at - start < 2 && code !== 45) continue
      const number = text.slice(start, at + 1)
      if (String(Number(number)) === number) continue
      marked += `${text.slice(copied, start)}"${mark}${number}"`
      copied = at + 1
    }
  }
  return copied === 0 ? undefined : marked + text.slice(copied)
}

const unmark = (value: unknown): unknown => {
  if (typeof value === "string") return value.startsWith(mark) ? new JsonText(value.slice(mark.length)) : value
  if (typeof value !== "object" || value === null) return value
  if (Array.isArray(value)) return value.map(unmark)
  const object = value as Record<string, unknown>
  for (const key of Object.keys(object)) object[key] = unmark(object[key])
  return object
}

/** JSON.parse, but a number that wouldn't print as it was written is a `JsonText`. */
export const parseExact = (text: string): unknown => {
  const marked = markNumbers(text)
  // The text as written is what is checked: marking would make a string of 01 or 1.2.3.
  const value: unknown = JSON.parse(text)
  return marked === undefined ? value : unmark(JSON.parse(marked))
}
