var state = null
switch state
    case 1
    end
end
