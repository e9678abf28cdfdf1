import type { SchemaElement, SchemaTree } from "hyparquet"
import type { Leaf } from "./pages/leaf-reader.ts"
import type { Decoding } from "./types/decoding.ts"

export interface DecodedLeaf extends Leaf {
  readonly decoding: Decoding
}

/**
 * A field's lists, maps and structs. `from` and `to` are the range of leaves below a node. An entry of theirs with a
 * lower level than `definition` says that the node is NULL or empty, and one at the level `repetition` is a list's next item.
 */
export type Shape = { readonly from: number; readonly to: number } & (
  | { readonly kind: "leaf" }
  | { readonly kind: "variant"; readonly repetition: number }
  | { readonly kind: "optional"; readonly definition: number; readonly content: Shape }
  | { readonly kind: "list"; readonly definition: number; readonly repetition: number; readonly item: Shape }
  | { readonly kind: "struct"; readonly members: ReadonlyArray<readonly [name: string, Shape]> }
  | { readonly kind: "map"; readonly entries: Shape }
)

/** A field at the top of the schema. */
export interface Field {
  readonly name: string
  /** The SQL type that holds it. */
  readonly type: string
  readonly leaves: ReadonlyArray<DecodedLeaf>
  /** Unless the field is one value. */
  readonly shape: Shape | undefined
}

type Decode = (element: SchemaElement, target: string | undefined) => Decoding

/** What the path so far comes to. `target` is the type of the column or element that the node fills, if known. */
interface Place {
  readonly definition: number
  readonly repetition: number
  readonly target: string | undefined
}

const isRepeated = ({ element }: SchemaTree): boolean => element.repetition_type === "REPEATED"

const typeOf = (shape: Shape, leaves: ReadonlyArray<DecodedLeaf>): string => {
  if (shape.kind === "leaf") return leaves[shape.from]!.decoding.type
  if (shape.kind === "optional") return typeOf(shape.content, leaves)
  if (shape.kind !== "list") return "jsonb"
  const item = typeOf(shape.item, leaves)
  // Lists of lists may be ragged, which arrays can't be. Nanoseconds in a list are kept as text.
  if (item === "jsonb" || item.endsWith("[]")) return "jsonb"
  return item.endsWith("(9)") ? "text[]" : `${item}[]`
}

/** `target` is the type of the field's column, where there is a table. */
export const fieldOf = (top: SchemaTree, target: string | undefined, decode: Decode): Field => {
  const leaves: DecodedLeaf[] = []

  const listOf = (outer: Place, itemAt: (place: Place) => Shape): Shape => {
    const [definition, repetition] = [outer.definition + 1, outer.repetition + 1]
    const isElement = outer.target?.startsWith("_") || outer.repetition > 0
    const item = itemAt({ definition, repetition, target: isElement ? outer.target?.replace(/^_/, "") : undefined })
    return { kind: "list", from: item.from, to: item.to, definition, repetition, item }
  }

  const structOf = ({ children }: SchemaTree, place: Place): Shape => {
    const from = leaves.length
    const members = children.map(
      (child) => [child.element.name, shapeOf(child, { ...place, target: undefined })] as const,
    )
    return { kind: "struct", from, to: leaves.length, members }
  }

  const contentOf = (tree: SchemaTree, place: Place): Shape => {
    const { element, children } = tree
    const [only] = children
    if (only === undefined) {
      if (element.type === undefined) throw new Error(`the field "${element.name}" has no type`)
      const decoding = decode(element, place.target)
      leaves.push({ element, decoding, maxDefinition: place.definition, maxRepetition: place.repetition })
      return { kind: "leaf", from: leaves.length - 1, to: leaves.length }
    }
    const annotation = element.logical_type?.type ?? element.converted_type ?? ""
    const isWrapper = children.length === 1 && isRepeated(only)
    const [inner, second] = only.children
    if (isWrapper && annotation.startsWith("MAP") && inner && only.children.length <= 2) {
      if (!second) return listOf(place, (at) => shapeOf(inner, at))
      const entries = listOf(place, (at) => structOf(only, at))
      return { kind: "map", from: entries.from, to: entries.to, entries }
    }
    if (isWrapper && annotation === "LIST") {
      // In the older form of a list, the repeated field is itself the item.
      const isItem =
        !inner || second || isRepeated(inner) || ["array", `${element.name}_tuple`].includes(only.element.name)
      return listOf(place, (at) => (isItem ? contentOf(only, at) : shapeOf(inner, at)))
    }
    const struct = structOf(tree, place)
    return annotation === "VARIANT"
      ? { kind: "variant", from: struct.from, to: struct.to, repetition: place.repetition }
      : struct
  }

  const shapeOf = (tree: SchemaTree, place: Place): Shape => {
    if (isRepeated(tree)) return listOf(place, (at) => contentOf(tree, at))
    if (tree.element.repetition_type === "REQUIRED") return contentOf(tree, place)
    const definition = place.definition + 1
    const content = contentOf(tree, { ...place, definition })
    return { kind: "optional", from: content.from, to: content.to, definition, content }
  }

  const shape = shapeOf(top, { definition: 0, repetition: 0, target })
  const isFlat = top.children.length === 0 && !isRepeated(top)
  return { name: top.element.name, type: typeOf(shape, leaves), leaves, shape: isFlat ? undefined : shape }
}
