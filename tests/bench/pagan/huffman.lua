local ALPHABET, seed = " etaoinshrdlu", 9
local function random(limit) seed = (seed * 421 + 54773) % 2592007; return seed % limit end
local function indexOf(c) return (ALPHABET:find(c, 1, true)) end
local function insert(forest, tree)
  local i = 1
  while forest[i] and forest[i].weight <= tree.weight do i = i + 1 end
  table.insert(forest, i, tree)
end
local function codeOf(node)
  return node.parent and codeOf(node.parent) .. (node.parent.left == node and "0" or "1") or ""
end

local function huffman(text)
  local leaves, forest, codes = {}, {}, {}
  for i = 1, #ALPHABET do leaves[i] = { weight = 0, letter = ALPHABET:sub(i, i) } end
  for i = 1, #text do local leaf = leaves[indexOf(text:sub(i, i))]; leaf.weight = leaf.weight + 1 end
  for _, leaf in ipairs(leaves) do insert(forest, leaf) end
  while forest[2] do
    local left, right = table.remove(forest, 1), table.remove(forest, 1)
    local tree = { weight = left.weight + right.weight, left = left, right = right }
    left.parent, right.parent = tree, tree
    insert(forest, tree)
  end
  for i, leaf in ipairs(leaves) do codes[i] = codeOf(leaf) end
  return forest[1], codes
end

local function unpackBits(root, bits)
  local text, node = {}, root
  for i = 1, #bits do
    node = bits:byte(i) == 48 and node.left or node.right
    if node.letter then text[#text + 1], node = node.letter, root end
  end
  return table.concat(text)
end

local function spell(phrase, text)
  if phrase.parent then spell(phrase.parent, text); text[#text + 1] = phrase.letter end
end

local function phrases(text)
  local empty, found = { longer = {} }, {}
  local phrase = empty
  for i = 1, #text do
    local c = text:sub(i, i)
    local index = indexOf(c)
    if phrase.longer[index] then phrase = phrase.longer[index]
    else
      local fresh = { parent = phrase, letter = c, longer = {} }
      phrase.longer[index], found[#found + 1], phrase = fresh, fresh, empty
    end
  end
  found[#found + 1] = phrase
  return found
end

local totalBits, totalPhrases = 0, 0
for _ = 1, io.read("*n") do
  local letters, pieces, spelled = {}, {}, {}
  for i = 1, 5000 do local at = 1 + random(1 + random(#ALPHABET)); letters[i] = ALPHABET:sub(at, at) end
  local text = table.concat(letters)
  local root, codes = huffman(text)
  for i = 1, #text do pieces[i] = codes[indexOf(text:sub(i, i))] end
  local bits, found = table.concat(pieces), phrases(text)
  assert(unpackBits(root, bits) == text)
  for _, phrase in ipairs(found) do spell(phrase, spelled) end
  assert(table.concat(spelled) == text)
  totalBits, totalPhrases = totalBits + #bits, totalPhrases + #found
end
print(totalBits .. " " .. totalPhrases)
