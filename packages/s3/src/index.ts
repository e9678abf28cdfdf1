export type { S3Settings } from "./settings.ts"
export { layer, make } from "./storage.ts"
