import fs from "node:fs"

const field = String.raw`((?:[^:\\]|\\.)*)`
const entry = new RegExp(`^${Array(5).fill(field).join(":")}`)
const unescaped = (text: string): string => text.replace(/\\(.)/g, "$1")

/** Looks up `[host, port, database, user]`. Like libpq, it ignores a file that others can read. */
export const passwordFromFile = (path: string, wanted: ReadonlyArray<string>): string | undefined => {
  let text: string
  try {
    if (process.platform !== "win32" && fs.statSync(path).mode & 0o077) return undefined
    text = fs.readFileSync(path, "utf8")
  } catch {
    return undefined
  }
  for (const line of text.split(/\r?\n/)) {
    const fields = line.startsWith("#") ? undefined : entry.exec(line)?.slice(1)
    if (fields && wanted.every((value, at) => fields[at] === "*" || unescaped(fields[at]!) === value)) {
      return unescaped(fields[4]!)
    }
  }
  return undefined
}
