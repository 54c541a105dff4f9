use super::Grammar;

// A path is one word, and no comment may part a call's name from its `(`.
pub(super) static GRAMMAR: Grammar = Grammar {
    program: "function either( c , x , y ) { if( c ) { return x ; } return y ; } \
        function work( v§ ) { <declared> <stmt> if( <test> ) { return <any> ; } <stmt> \
        return <local> ; } <end-of-scope> \
        a = 3 ; a_rather_long_name = 4 ; m = object_create( ) ; m.k = 5 ; \
        items = array_create( 1 , 2 ) ; \
        var v§ = $nothing ; <declared> <stmt> v§ = work( <any> ) ; <stmt> \
        print( a , value_is_valid( work( v§ ) ) ) ;",
    numbers: &[
        "a",
        "1",
        "0x2a",
        "a_rather_long_name",
        "m.k",
        "items.[1]",
        "items.size",
        "len( '温度，传感器' )",
        "<num> + <num>",
        "<num> * ( <num> % 7 )",
        "( - abs( <num> ) )",
        "max( <num> , <num> )",
        "( <test> ? <num> : <num> )",
        "if( <test> , <num> , <num> )",
        "either( <test> , <num> , <num> )",
    ],
    tests: &[
        "a > 1",
        "value_is_valid( <local> )",
        "! value_is_valid( <local> )",
        "<num> < <num>",
        "<test> && ! ( <test> )",
        "<test> || <num> == <num>",
    ],
    values: &[
        "$nothing",
        "<local>",
        "<num>",
        "2.5",
        "'text'",
        "true",
        "m",
        "array_create( <num> , 'b' )",
        "either( <test> , <any> , <any> )",
    ],
    statements: &[
        "print( a ) ;",
        "print( <num> , <test> ) ;",
        "a = ( <num> ) % 100 ;",
        "m.k = ( <num> ) % 9 ;",
        "<local> = <any> ;",
        "array_set( items , 1 , <num> ) ;",
        "a == 1 ;",
        "v§ = <any> ; <declared> <stmt> <stmt>",
        "if( <test> ) { <stmt> }",
        "if( <test> ) { <stmt> } else if( m.k ) { <stmt> } else { <stmt> }",
        "for( i§ = 0 ; i§ < 2 ; i§ = i§ + 1 ) { <stmt> }",
        "for_in( e§ , items ) { print( e§ ) ; <stmt> continue ; }",
        "repeat_times( 2 ) { <stmt> }",
        "while( true ) { <stmt> break ; }",
    ],
    traps: &["print( a , \u{feff} <num> ) ;"],
};
