/** What a number format says that a cell's number is. A count stands for a code of so many digits, such as 00000. */
export type Meaning = "number" | "date" | "timestamp" | "time" | "duration" | number

const builtIn = (id: number): Meaning => {
  const within = (from: number, to: number): boolean => id >= from && id <= to
  if (id === 22 || id === 77) return "timestamp"
  if (id === 46 || id === 79) return "duration"
  if (within(18, 21) || within(32, 35) || within(45, 47) || within(75, 80)) return "time"
  // From 27 on, these are the East Asian and Thai forms.
  return within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? "date" : "number"
}

/** `code` is the format's text, where the workbook gives one. */
export const meaningOf = (id: number, code: string | undefined): Meaning => {
  if (code === undefined) return builtIn(id)
  if (/^0{2,30}$/.test(code)) return code.length
  // Quoted and escaped text, padding, colours, conditions and currencies say nothing of the value.
  const [marks = ""] = code.replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|am\/pm|a\/p/gi, "").split(";")
  if (marks.includes("[")) return "duration"
  // Some writers leave a unit unquoted, as in 0.0 m.
  if (/[0#?]/.test(marks.replace(/s[.,]0+/i, "s"))) return "number"
  const hasTime = /[hs]/i.test(marks)
  if (/[dy]/i.test(marks)) return hasTime ? "timestamp" : "date"
  return hasTime ? "time" : /m/i.test(marks) ? "date" : "number"
}
