var p = null
try
    *p = 1
catch e
end
