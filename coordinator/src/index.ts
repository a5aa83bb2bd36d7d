export { type Coordinator, type CoordinatorOptions, startCoordinator } from './coordinator.ts'
export type {
  ImageFormat,
  JobSummary,
  NodeSummary,
  RenderOptions,
  Report,
  Submission,
} from './http/schemas.ts'
