import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join, resolve } from "node:path"

export const root = resolve(import.meta.dirname, "..")

type Dependencies = Readonly<Record<string, string>>

export interface Manifest {
  readonly name: string
  readonly version: string
  readonly exports: Readonly<Record<string, string | { readonly types: string; readonly default: string }>>
  readonly dependencies?: Dependencies
  readonly peerDependencies?: Dependencies
  readonly optionalDependencies?: Dependencies
  readonly peerDependenciesMeta?: Readonly<Record<string, { readonly optional?: boolean }>>
}

export interface Package {
  /** Its folder's name under packages/. */
  readonly id: string
  readonly directory: string
  readonly manifest: Manifest
}

export const readManifest = (directory: string): Manifest =>
  JSON.parse(readFileSync(join(directory, "package.json"), "utf8")) as Manifest

/** The published packages, each after those that it depends on. */
export const packages = (): ReadonlyArray<Package> => {
  const all = readdirSync(join(root, "packages"))
    .map((id) => ({ id, directory: join(root, "packages", id) }))
    .filter(({ directory }) => existsSync(join(directory, "package.json")))
    .map((found) => ({ ...found, manifest: readManifest(found.directory) }))
  const afterItsDependencies = (dependent: Package): ReadonlyArray<Package> => [
    ...all.filter(({ manifest }) => dependent.manifest.dependencies?.[manifest.name]).flatMap(afterItsDependencies),
    dependent,
  ]
  return [...new Set(all.flatMap(afterItsDependencies))]
}
