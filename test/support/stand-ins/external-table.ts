import { SqlError } from "@pgbarge/core"
import { literalValue, type Statement, slice, splitAt } from "./sql-text.ts"

export interface ExternalTable {
  /** As written, like each column's name and type. */
  readonly name: string
  readonly columns: ReadonlyArray<{ name: string; type: string; forceNotNull: boolean }>
  readonly endpoint: string
  readonly bucket: string
  readonly prefix: string
  readonly settings: Readonly<Record<string, string>>
  readonly header: boolean
  /** `quote`, `delimiter`, `null` and `escape`. */
  readonly options: Readonly<Record<string, string>>
}

const syntax = (message: string) => new SqlError({ code: "42601", message: `CREATE EXTERNAL TABLE: ${message}` })

const word = String.raw`(?:[A-Za-z_][\w$]*|"_+")`
const shape = new RegExp(
  String.raw`^CREATE\s+EXTERNAL\s+TABLE\s+(${word}(?:\.${word})?)\s*\((.+)\)\s*LOCATION\s*\(\s*('_*')\s*\)\s*FORMAT\s*('_*')(?:\s*\((.*)\))?$`,
  "dis",
)
const columnShape = new RegExp(String.raw`^(${word})\s+(\S.*)$`, "dis")
const constraintWords = /\b(NULL|DEFAULT|PRIMARY|UNIQUE|CHECK|REFERENCES|CONSTRAINT|GENERATED|COLLATE|LIKE|OPTIONS)\b/i
const optionShape = String.raw`\s*(?:(HEADER)\b|(QUOTE|DELIMITER|NULL|ESCAPE)\s+(?:AS\s+)?('_*')|FORCE\s+NOT\s+NULL\s+(${word}(?:\s*,\s*${word})*))`

const groupsOf = (whole: Statement, match: RegExpExecArray) =>
  match.indices!.slice(1).map((span) => span && slice(whole, span))

const parseLocation = (location: string) => {
  const [url = "", ...pairs] = location.trim().split(/\s+/)
  const [, endpoint, bucket, prefix] = /^s3:\/\/([^/]+)\/([^/]+)\/(.*)$/.exec(url) ?? []
  if (!endpoint || !bucket) throw syntax("the location isn't s3://<endpoint>/<bucket>/<prefix>")
  const settings: Record<string, string> = {}
  for (const pair of pairs) {
    const [, key, value] = /^(accessid|secret|region|version)=(.+)$/.exec(pair) ?? []
    if (!key || key in settings) throw syntax("the location has an unknown, empty or repeated setting")
    settings[key] = value!
  }
  if (Object.keys(settings).length < 4 || settings.version !== "2") {
    throw syntax("the location needs accessid, secret, region and version=2")
  }
  return { endpoint, bucket, prefix: prefix!, settings }
}

const parseOptions = (list: Statement = { text: "", code: "" }) => {
  const options: Record<string, string> = {}
  const forced: string[] = []
  let header = false
  let end = 0
  for (const match of list.code.matchAll(new RegExp(optionShape, "dgiy"))) {
    const [isHeader, key, value, names] = groupsOf(list, match)
    if (isHeader) header = true
    if (key) options[key.text.toLowerCase()] = literalValue(value!.text)
    if (names) forced.push(...splitAt(names, ",").map(({ text }) => text))
    end = match.index + match[0].length
  }
  if (list.code.slice(end).trim()) throw syntax(`unknown option at "${list.text.slice(end).trim()}"`)
  return { options, forced, header }
}

/** Accepts only the documented form. Throws a SqlError on anything else. */
export const parseExternalTable = (statement: Statement): ExternalTable => {
  const match = shape.exec(statement.code)
  if (!match) throw syntax("expected name (columns) LOCATION ('…') FORMAT 'CSV' [(options)]")
  const [name, columnList, location, format, optionList] = groupsOf(statement, match)
  if (literalValue(format!.text).toUpperCase() !== "CSV") throw syntax("the format must be 'CSV'")
  const { options, forced, header } = parseOptions(optionList)
  const columns = splitAt(columnList!, ",").map((column) => {
    const parts = columnShape.exec(column.code)
    if (!parts || constraintWords.test(column.code))
      throw syntax(`a column takes a name and a type only: ${column.text}`)
    const [name, type] = groupsOf(column, parts)
    return { name: name!.text, type: type!.text, forceNotNull: forced.includes(name!.text) }
  })
  if (columns.filter((column) => column.forceNotNull).length < forced.length)
    throw syntax("FORCE NOT NULL names no column")
  return { name: name!.text, columns, ...parseLocation(literalValue(location!.text)), header, options }
}
