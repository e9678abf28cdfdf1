import { isUtf8 } from "node:buffer"
import type { Input } from "./input.ts"

const nullMarker = "__HIVE_DEFAULT_PARTITION__"

/** Hive escapes a few ASCII characters; Arrow and DuckDB escape UTF-8 too. A plus is a plus. */
const unescaped = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll("%", ""), "hex")
    return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1")
  })

/** What the `key=value` folders of a path say, for `Input.partition`. Of a key that comes twice, the innermost counts. */
export const partitionOf = (path: string): Input["partition"] => {
  if (!path.includes("=")) return undefined
  const entries = path
    .split("/")
    .slice(0, -1)
    .flatMap((folder) => {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? []
      return key === undefined ? [] : [[unescaped(key), value === nullMarker ? null : unescaped(value!)] as const]
    })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
