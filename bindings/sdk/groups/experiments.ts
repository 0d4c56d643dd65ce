import { experiments } from '../../../contracts/entities/experiments.ts'
import { groupOf } from '../ambient.ts'

export const { Experiment, FeatureFlag } = groupOf(experiments)
