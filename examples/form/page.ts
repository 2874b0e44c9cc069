/** The page that the form is drawn in. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Finish your account</title>
<link rel="icon" href="data:,">
<style>
  body { font: 16px/1.4 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; }
  p { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; align-items: baseline; }
  label { width: 9rem; }
  input, button { font: inherit; padding: 0.3rem 0.8rem; border: 1px solid #767676; border-radius: 4px; }
  input:read-only { border-color: transparent; }
  input[aria-invalid='true'] { border-color: #b00020; }
  [role='alert'] { color: #b00020; }
  output { margin-left: 1rem; color: #1b6e2d; }
</style>
<main></main>
<script type="module" src="/form.js"></script>
</html>`;
