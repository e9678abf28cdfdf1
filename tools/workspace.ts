import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join, resolve } from "node:path"

export const root = resolve(import.meta.dirname, "..")

type Dependencies = Readonly<Record<string, string>>

export interface Manifest {
  readonly name: string
  readonly version: string
  readonly exports: Readonly<Record<string, string | { readonly types: string; readonly default: string }>>
  readonly dependencies?: Dependencies
  readonly devDependencies?: Dependencies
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

const found = (): ReadonlyArray<Package> =>
  readdirSync(join(root, "packages"))
    .map((id) => ({ id, directory: join(root, "packages", id) }))
    .filter(({ directory }) => existsSync(join(directory, "package.json")))
    .map((folder) => ({ ...folder, manifest: readManifest(folder.directory) }))

/** The named packages and all of ours that they need, each after those that it depends on. */
export const withDependencies = (...names: ReadonlyArray<string>): ReadonlyArray<Package> => {
  const byName = new Map(found().map((entry) => [entry.manifest.name, entry]))
  const visit = (name: string): ReadonlyArray<Package> => {
    const entry = byName.get(name)
    return entry ? [...Object.keys(entry.manifest.dependencies ?? {}).flatMap(visit), entry] : []
  }
  return [...new Set(names.flatMap(visit))]
}

/** The published packages, in an order in which they can be built. */
export const packages = (): ReadonlyArray<Package> => withDependencies(...found().map(({ manifest }) => manifest.name))

export const tarballs = join(root, "dist-packages")

export const tarballOf = ({ manifest: { name, version } }: Package): string =>
  join(tarballs, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`)
