use super::Grammar;

// A function sees only the globals whose names start with a capital. A loop as a body needs braces.
pub(super) static GRAMMAR: Grammar = Grammar {
    program: "Sys = Import ( 'sys' ) ; Point { x ; @ twice ( ) { return this . x * 2 ; } } \
        A = 3 ; A_rather_long_name = 4 ; P = $ Point ; P . x = 5 ; \
        Items = [ 1 , 2 ] ; Table = [ 'k' : 6 ] ; \
        @ Either ( c , x , y ) { if ( c ) return x ; fi return y ; } \
        @ Work ( v§ ) { <declared> <stmt> if ( <test> ) return <any> ; fi <stmt> return <local> ; } \
        <end-of-scope> v§ = nil ; <declared> <stmt> v§ = Work ( <any> ) ; <stmt> \
        Sys . print ( [ A , Work ( v§ ) ] ) ;",
    numbers: &[
        "A",
        "1",
        "0x2a",
        "A_rather_long_name",
        "P . x",
        "P . twice ( )",
        "Items [ 1 ]",
        "Table [ 'k' ]",
        "Sys . size ( [ '温度，传感器' , <any> ] )",
        "( A -- )",
        "<num> + <num> - <num>",
        "<num> * ( <num> % 7 )",
        "- ( <num> )",
        "( <num> << 2 & 255 )",
        "Either ( <test> , <num> , <num> )",
    ],
    tests: &[
        "A > 1",
        "<local> == nil",
        "<local> != nil",
        "! Sys . is_nil ( <local> )",
        "<num> < <num>",
        "<test> && ! ( <test> )",
        "<test> || <num> == <num>",
    ],
    values: &[
        "nil",
        "<local>",
        "<num>",
        "2.5",
        "'text'",
        "( <test> )",
        "[ <any> , 'k' : <any> ]",
        "$ Point",
        "Either ( <test> , <any> , <any> )",
    ],
    statements: &[
        "Sys . print ( A ) ;",
        "Sys . print ( [ <num> , <any> ] ) ;",
        "A = ( <num> ) % 100 ;",
        "P . x = ( <num> ) % 9 ;",
        "<local> = <any> ;",
        "Items [ ] = <num> ;",
        "A == 1 ;",
        "{ }",
        "{ v§ = <any> ; <declared> <stmt> <stmt> }",
        "if ( <test> ) <stmt> fi",
        "if ( <test> ) <stmt> else <stmt>",
        "if ( <test> ) if ( <test> ) <stmt> fi else <stmt>",
        "if ( <test> ) { <stmt> } else if ( P . x ) { <stmt> } fi",
        "{ for ( i§ = 0 ; i§ < 2 ; ++ i§ ) <stmt> }",
        "{ while ( true ) { <stmt> break ; } }",
        "{ switch ( A ) { case 2 : <stmt> break ; case 3 : { <stmt> } default : <stmt> } }",
        "{ n§ = <num> ; @ f§ ( x ) $ ( n§ ) { return x + n§ ; } Sys . print ( f§ ( 1 ) ) ; }",
        // Uses that would fail for most values, each behind a test.
        "{ g§ = <any> ; if ( Sys . is_int ( g§ ) ) Sys . print ( g§ % 2 ) ; fi }",
        "{ g§ = <any> ; Sys . is_obj ( g§ ) && Sys . print ( g§ . x ) ; }",
        "{ g§ = <any> ; @ f§ ( & out ) { out = 2 ; } f§ ( g§ ) ; Sys . print ( g§ * 2 ) ; }",
    ],
    traps: &[
        "{ <stmt> ; ; }",
        "{ <stmt> done§ : ; }",
        "{ switch ( A ) { case 3 : case 4 : ; case 5 : <stmt> } }",
        "Sys . print ( - Items [ 0 ] ) ;",
        "Sys . print ( /***/ A ) ;",
        "if ( <test> ) for ( i§ = 0 ; i§ < 2 ; ++ i§ ) Sys . print ( i§ ) ; fi",
    ],
};
