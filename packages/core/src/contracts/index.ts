export { checkpointStoreContract } from "./checkpoint-store.ts"
export type { ContractCase } from "./contract-case.ts"
export { sqlDriverContract } from "./sql-driver.ts"
export { storageContract } from "./storage.ts"
