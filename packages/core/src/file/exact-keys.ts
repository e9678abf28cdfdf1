import { numericScale } from "../encode/codecs/numeric.ts"
import type { Field } from "../encode/fields.ts"

/** Whether the index calls this value equal only to values with the same bytes. */
type ExactTest = (bytes: Buffer, start: number, end: number) => boolean

const always: ExactTest = () => true
const never: ExactTest = () => false
const space = 0x20

const exactTest = ({ column: { type, modifier }, codecName }: Field): ExactTest => {
  if (type.isEnum) return always
  if (!type.isBuiltIn) return never
  if (/^(int[248]|bool|uuid|date|bytea)$/.test(type.name)) return always
  if (type.name.startsWith("timestamp")) return modifier === -1 || modifier === 6 ? always : never
  // Bit 10 of the modifier is the sign of the scale; a negative scale rounds whole numbers.
  if (type.name === "numeric" && (modifier === -1 || ((modifier - 4) & 0x400) === 0)) {
    return (bytes, start) => numericScale(bytes, start) === 0
  }
  if (codecName !== "text") return never
  const dropsSpaces = type.name === "bpchar" || modifier !== -1
  return dropsSpaces ? (bytes, start, end) => start === end || bytes[end - 1] !== space : always
}

const makesFreshValues = (expression: string): boolean => /^nextval\(|^(\w+\.)?\w*uuid\w*\(\)$/.test(expression)

/** When the server's index is sure to agree with a comparison of bytes, for one column of a key. */
export interface Exactness {
  readonly whenBinary: ExactTest
  readonly whenNull: boolean
  readonly whenAbsent: boolean
}

export const exactnessOf = (field: Field, nullsAreEqual: boolean): Exactness => {
  const { notNull, default: fill } = field.column
  const whenNull = notNull || !nullsAreEqual
  return { whenBinary: exactTest(field), whenNull, whenAbsent: fill === undefined ? whenNull : makesFreshValues(fill) }
}
