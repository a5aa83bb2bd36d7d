export * from './hash.ts'
export * from './work.ts'
