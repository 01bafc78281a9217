export const POOL_TYPES = ['WebAppPool'];
export const SITE_TYPES = ['WebSite', 'WebApplication', 'WebVirtualDirectory', 'IisLogging'];
