import { join } from "node:path"
import ts from "typescript"
import { type Package, packages } from "../workspace.ts"

const entriesOf = ({ manifest, directory }: Package): ReadonlyArray<{ name: string; file: string }> =>
  Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === "string" || path === "./internal"
      ? []
      : [{ name: manifest.name + path.slice(1), file: join(directory, target.types) }],
  )

// Like core's `internal`, what the drivers share is ours alone.
export const promised = packages().filter(({ id }) => id !== "connection")
const files = promised.flatMap((entry) => entriesOf(entry).map(({ file }) => file))
const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] })
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

const targetOf = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

const statementsOf = (symbol: ts.Symbol, directory: string): ReadonlyArray<ts.Node> =>
  (targetOf(symbol).declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) => node.getSourceFile().fileName.startsWith(join(directory, "dist")))

const listing = (name: string, file: string, directory: string): string => {
  const source = program.getSourceFile(file)
  if (!source) throw new Error(`${file} is missing. Run \`npm run build\` first.`)
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source)!)
  const statements = new Set(exported.flatMap((symbol) => statementsOf(symbol, directory)))
  const addReferences = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined
    for (const statement of symbol ? statementsOf(symbol, directory) : []) statements.add(statement)
    node.forEachChild(addReferences)
  }
  // A set's loop also visits what is added on the way.
  for (const statement of statements) addReferences(statement)

  const names = exported.map(
    (symbol) => `export ${targetOf(symbol).flags & ts.SymbolFlags.Value ? "" : "type "}${symbol.name}`,
  )
  const texts = [...statements].map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
  return [`# ${name}`, names.sort().join("\n"), ...texts.sort()].join("\n\n")
}

/** The text of a package's api.txt, from its built declarations: each export, and each of its types that one leans on. */
export const apiOf = (entry: Package): string =>
  entriesOf(entry)
    .map(({ name, file }) => `${listing(name, file, entry.directory)}\n`)
    .join("\n")
