export type { MinioSettings } from "./settings.ts"
export { layer, make } from "./storage.ts"
