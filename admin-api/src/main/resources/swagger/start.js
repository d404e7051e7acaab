// Shares the console's session if there is one. Otherwise the browser asks for a password.
const session = await fetch("../api/v1/session", { headers: { "X-Requested-With": "swagger" } });
const { csrfToken } = session.ok ? await session.json() : {};

SwaggerUIBundle({
  url: "../v3/api-docs",
  dom_id: "#swagger",
  validatorUrl: null,
  // Its colours are inline styles, which the content security policy forbids.
  syntaxHighlight: false,
  requestInterceptor(request) {
    if (csrfToken) request.headers["X-CSRF-TOKEN"] = csrfToken;
    return request;
  },
});
