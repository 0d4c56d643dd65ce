/** The default entity types, by the lens of their group, in the catalog's order. */
export const GROUPS = {
  identity: ['User', 'ApiKey'],
  crm: ['Organization', 'Contact', 'Lead', 'Deal', 'Activity', 'Pipeline'],
  billing: ['Customer', 'Product', 'Plan', 'Price', 'Subscription', 'Invoice', 'Payment'],
  projects: ['Project', 'Issue', 'Comment'],
  content: ['Content', 'Asset', 'Site'],
  support: ['Ticket'],
  analytics: ['Event', 'Metric', 'Funnel', 'Goal'],
  marketing: ['Campaign', 'Segment', 'Form'],
  experiments: ['Experiment', 'FeatureFlag'],
  platform: ['Workflow', 'Integration', 'Agent'],
  communication: ['Message'],
}

export const ALL_TYPES = Object.values(GROUPS).flat()
