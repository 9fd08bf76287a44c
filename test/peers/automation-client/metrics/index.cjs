// Every property, call and construction gives the same do-nothing object.
const nothing = new Proxy(function () {}, {
  get: (_target, name) => (name === "then" ? undefined : name === Symbol.toPrimitive ? () => 0 : nothing),
  apply: () => nothing,
  construct: () => nothing,
});

module.exports = nothing;
