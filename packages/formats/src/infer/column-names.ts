import { clip } from "../columns/matcher.ts"
import { FormatError, shown } from "../format-error.ts"

// The last is Greenplum's and Relyt's.
const systemColumns = new Set("tableoid xmin cmin xmax cmax ctid gp_segment_id".split(" "))

/** The names as the server would keep them. Fails where it would refuse one, or take two for the same. */
export const columnNames = (names: ReadonlyArray<string>, source: string): string[] => {
  const taken = names.filter((name) => systemColumns.has(name))
  if (taken.length > 0) {
    const what = `${taken.map(shown).join(" and ")}, which the server keeps for ${taken.length > 1 ? "columns" : "a column"} of its own`
    const flags = taken.map((name) => `--map ${name}=${name}_`).join(" ")
    throw new FormatError("Header", `${source} has ${what}. Give ${flags}, or other names.`)
  }
  const clipped = names.map(clip)
  for (const [at, name] of clipped.entries()) {
    const first = clipped.indexOf(name)
    if (first === at) continue
    const endings = [first, at].map((each) => shown(`…${names[each]!.slice(name.length - 10)}`)).join(" and ")
    const what = `two fields that start with ${shown(name)}, and end in ${endings}`
    throw new FormatError(
      "Header",
      `${source} has ${what}. A column's name is cut at 63 bytes, so rename one with --map.`,
    )
  }
  return clipped
}
