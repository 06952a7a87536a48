-- For wrk: no two requests are alike. Searches, made-up queries, 404s, and large answers to compress.
local kinds = { "/?s=word%d", "/about/?junk=%d", "/nothing-%d/", "/api/wp/wp/v2/posts?per_page=50&junk=%d" }
local count = 0

request = function()
  count = count + 1
  return wrk.format("GET", string.format(kinds[count % #kinds + 1], count), { ["Accept-Encoding"] = "br" })
end
