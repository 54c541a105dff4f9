// String building: 2,000 lines of 500 numbers each.
function main()
{
	var length = 0;
	for( var row = 0; row < 2000; ++row )
	{
		var line = "";
		for( var column = 0; column < 500; ++column )
		{
			line += row * column;
			line += ",";
		}
		length += line._count;
	}
	return length;
}
println( main() );
