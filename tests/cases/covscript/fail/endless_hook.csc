struct s
    function to_string()
        return "" + this
    end
end
system.out.println(new s)
