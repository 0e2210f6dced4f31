export const rulesCalls = {};
